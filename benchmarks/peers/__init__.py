"""Other solvers for a line, measured beside Kitline."""
