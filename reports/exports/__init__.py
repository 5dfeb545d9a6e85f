"""Workbooks and CSV files.

Start with `spreadsheet`.
"""
