"""A quick estimate of what a plan makes, without SimPy, to steer a search. No result shows it.

`estimator` is the way in. `times` draws the work, `flow` moves the workpieces through many shifts
at once, and `kits` says when the train has brought each kit. `sides` works out the waits
between colleagues.
"""
