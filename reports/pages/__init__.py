"""The HTML report. Its text is in `templates`.

Start with `html`.
"""
