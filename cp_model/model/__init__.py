"""The CP-SAT model: its variables, one function per rule, and the objectives.

Start with `rules`. `solver` builds the model and asks it a question.
"""
