"""From results to what people read.

`results` holds what was found, `words` answers questions about it, and `tables` and `charts` show
it. `terminal`, `pages` and `exports` put those together. Start with `summary`.
"""
