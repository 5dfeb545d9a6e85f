"""From a plan to what happens on the floor.

`plant` describes the line in ticks and `setup` how a run starts. `processes` plays it in SimPy and
writes `records`, `measures` sums those up, and `outcome` joins the replications into `estimates`.
`draws` and `mishaps` hold the random numbers, and `shifts` counts the pieces by the clock. `quick`
estimates those without SimPy, to steer a search.
"""
