"""What is planned: tasks, lines, plans, the rule checker and the file formats."""
