"""Rows as tasks and parts: `kinds` tells which rows count, and `records` reads their cells."""
