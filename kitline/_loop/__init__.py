"""Planning and simulation as one loop: for a service level, a share of output, or the most output.

Three judges work in turn. `delay` is a formula that ranks thousands of small changes. The quick
estimate in `ways` plays the plans that are left. SimPy then confirms one, in `confirming`.

`changes`, `growing` and `improving` alter a plan, `tuning` sets its pace, buffers and safety kits,
and `climb` asks the engine for plans with ever more slack. Start with `runs`, which calls
`service`, `min_output` or `output`.

On a line with sides, `positions` adds the waits to the formula, and `shuffling` anneals by it.
"""
