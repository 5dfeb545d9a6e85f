"""The order of a mixed line's units: least overload, then the most level spread.

`lateness` states the problem, `level` solves it where no order has more overload than another,
`model` is CP-SAT for short sequences and `annealing` the local search for long ones. `search`
joins them with the `bounds`.
"""
