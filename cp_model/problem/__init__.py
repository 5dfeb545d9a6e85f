"""A line and its plans in whole numbers, and the time that a search may take.

Start with `problem`. `scaling` makes one from a line.
"""
