"""Advice is carried out before it is shown, and keeps the figures that came out.

Start with `trying`.
"""
