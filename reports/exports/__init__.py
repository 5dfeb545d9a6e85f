"""Workbooks, CSV files and scenario files, which Kitline reads back whole.

Start with `plan_sheets`, which says what a plan's workbook holds. `spreadsheet` writes the cells,
and `live` adds the formulas.
"""
