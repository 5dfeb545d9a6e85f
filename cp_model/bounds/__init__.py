"""Lower bounds on the workers and on the load.

Start with `lower_bounds`, which joins bin `packing` and the linear `relaxation`.
"""
