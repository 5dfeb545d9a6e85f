"""A beam search that fills one station after another, for lines too large for the model alone.

Start with `run`. `weights` scores the tasks, and `layout` arranges them as `arrays` for the
`kernel`, which numba compiles in the background (`compiled`).
"""
