"""The search of one line: which of model, beam and bounds works when, and the best plan so far.

Start with `schedule`.
"""
