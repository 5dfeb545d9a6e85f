"""A named crew: `matrix` reads who has which skill, and `columns` what the task table says."""
