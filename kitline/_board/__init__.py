"""The planning board of `kitline open`: a page on which plans are edited, and judged at once.

Start with `edits`, which says what a user can do to a plan, and `opened`, which judges it.
`table` reads the user's files and follows their changes, and `keeping` saves every step. `views`
turn a step into JSON, `web` serves it, and `static` is the page.
"""
