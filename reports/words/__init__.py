"""Plain answers to a reader's questions, for the terminal and the page alike.

Start with `answers`.
"""
