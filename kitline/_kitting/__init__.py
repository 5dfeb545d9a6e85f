"""Would kitting pay? Start at `study.py`.

`policies.py` plans the line three ways, `weighing.py` sets plans against bounds, and `swings.py`
weighs again with the estimates scaled.
"""
