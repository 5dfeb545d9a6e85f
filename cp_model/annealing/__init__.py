"""Simulated annealing for one worker less: a plan is squeezed, and its overloads are worked off.

Start at `squeeze.py`. `kernel.py` has the moves.
"""
