"""The part of a plan's workbook that calculates, so that an edit in Excel updates the figures.

Start with `sums`, which says the workloads as formulas, built with `terms`. `limits` checks them,
and `workbook` puts them on the sheets, with the colours and the Yamazumi.
"""
