"""Tables of finished text, which the terminal and the page show alike.

Start with `text`.
"""
