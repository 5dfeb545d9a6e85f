"""From a plan to what happens on the floor.

`floor` describes the run in ticks, `processes` plays it in SimPy and writes `records`, `figures`
sums those up, and `outcome` joins the replications.
"""
