"""What a part's packaging tells: its picks, its floor, its motions and who brings it.

Start at `packagings.py` for the figures, and at `estimates.py` for how they fill a line's blanks.
"""
