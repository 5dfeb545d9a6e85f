"""Simulated annealing of tasks among given stations, and of their order. Start at `grid.py`."""
