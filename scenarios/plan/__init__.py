"""A plan, what it asks of each worker, and the rules that it must keep.

Start with `plans`, then `checker`.
"""
