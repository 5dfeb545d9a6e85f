"""The layouts in which people arrange a table. Each is one step from a grid to cleaner grids.

A step takes a sheet and what the user has stated. It returns the sheet as it is, or the sheets that
it finds there, and knows no other step. `steps` puts them in order.
"""
