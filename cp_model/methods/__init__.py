"""Whole ways to plan: integrated, hierarchical, and the shortest cycle for a crew.

Start with `planner`.
"""
