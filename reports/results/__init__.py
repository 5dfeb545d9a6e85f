"""What the commands find out, as data: findings, DataFrames and indicators.

Start with `findings`.
"""
