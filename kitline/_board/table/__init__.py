"""The user's table on the board, and what must outlast a newer version of its file.

`matching` finds the same task in two versions. With it, `ticks` finds the unticked rows again, and
`following` the plans and the pins. `loading` reads the table, and `left_out` takes tasks out of it.
"""
