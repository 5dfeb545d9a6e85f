"""From a line to a plan.

`model` is the CP-SAT model; start with its `rules`. `problem` gives it the line in whole numbers,
and `bounds`, `beam` and `annealing` serve it on large lines. `search` schedules them, `explain`
says why there is no plan, and `methods` is what the rest of Kitline calls. `sequence` orders a mix,
and `compiling` keeps the kernels' machine code.
"""
