"""From the file that a planner has to a task table.

`formats` turn bytes into raw grids, and each of the `layouts` turns a grid into cleaner ones.
`choice` picks the task table among them, `columns` gives each column its role, and `rows` and
`precedence` read the cells. `table` runs these stages, and `account` says what they did.
`notes`, `cell_notes` and `offers` hold the warnings, and `faults` words the refusals.
"""
