"""Estimates of the energy that work takes, where none was measured.

Start with `estimates`; `garg` holds the equations.
"""
