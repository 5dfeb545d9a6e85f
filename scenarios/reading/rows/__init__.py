"""Rows as tasks and parts: `kinds` tells which rows count, and `values` reads their cells."""
