"""From a line to a plan: the CP-SAT model, the bounds, and the search that feeds it."""
