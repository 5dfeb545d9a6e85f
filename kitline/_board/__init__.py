"""The planning board of `kitline open`: a page on which plans are edited, and judged at once.

Start with `edits`, which says what a user can do to a plan, and `opened`, which judges it.
`keeping` saves every step, `views` turn it into JSON, `web` serves it, and `static` is the page.
"""
