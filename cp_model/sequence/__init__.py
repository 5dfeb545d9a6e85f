"""The order of a mixed line's units: least overload, then the most level spread.

`lateness` states the problem, `level` solves it where no order has more overload than another,
`model` is CP-SAT for short sequences, which `listing` relieves on long lines, and `annealing` is
the local search for long sequences. `search` joins them with the `bounds`.
"""
