"""A line: its tasks, their parts and order, and its settings.

Start with `tasks`, then `lines` and `settings`.
"""
