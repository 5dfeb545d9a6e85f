"""A beam search that fills one station after another, for lines too large for the model alone.

Start with `run`. `weights` scores the tasks, `layout` arranges them for the compiled `kernel`.
"""
