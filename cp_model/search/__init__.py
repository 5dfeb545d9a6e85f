"""The search of one line: which of the engine's parts works when, and the best plan so far.

Start with `schedule`.
"""
