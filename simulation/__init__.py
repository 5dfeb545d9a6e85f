"""From a plan to what happens on the floor.

`plant` describes the line in ticks and `setup` how a run starts. `processes` plays it in SimPy and
writes `records`, `measures` sums those up, and `outcome` joins the replications into `estimates`.
"""
