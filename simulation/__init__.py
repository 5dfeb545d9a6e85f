"""From a plan to what happens on the floor.

`plant` describes the run in ticks, `processes` plays it in SimPy and writes `records`, `measures`
sums those up, and `outcome` joins the replications.
"""
