"""The order of a mixed line's units: least overload, then the most level spread.

Start with `lateness`, which states the problem, and `search`, which chooses among the methods.
`level` finds the most level order. `model` (CP-SAT) and `listing` (enumeration) prove short
sequences, `annealing` improves long ones, and `bounds` says how much overload every order has.
`repeating` chooses an order for a line that builds it again and again. `links` states the
problem of a line with sides, for the listing and the annealing.
"""
