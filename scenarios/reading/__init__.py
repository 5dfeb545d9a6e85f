"""From the file that a planner has to a task table.

`sources` turns bytes into sheets of cells, `layout` finds the table on a sheet, and `table` reads
its rows, with `cells` for values and `links` for precedence.
"""
