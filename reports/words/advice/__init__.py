"""What to do next. Each rule reads the figures, and names a complete command.

Start with `order`.
"""
