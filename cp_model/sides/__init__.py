"""The searches for a line with sides, where each task needs a start within the cycle.

`beam` builds plans a whole position at a time, and `annealing` improves them. Start at `tables.py`.
"""
