"""What is planned, in exact numbers.

`line` is the tasks and the settings, and `plan` who does what; start with `plan.checker`. `reading`
understands people's tables, `files` opens and saves Kitline's own, and `energy` estimates kcal.
"""
