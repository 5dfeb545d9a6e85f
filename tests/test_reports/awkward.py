"""A line whose ids and names look like markup, formulas and escapes."""

import pandas as pd

NAMES = ["<script>", "<b>x</b>", "=1+1", "[bold]", "Größe 测试", "</script>&amp;", "'@x", "-a%{x}"]


def awkward_line():
    return pd.DataFrame(
        {
            "line": "<i>L</i>",
            "task": NAMES,
            "name": NAMES,
            "predecessors": ["", *NAMES[:-1]],
            "time [s]": 40,
            "container_pick_time": 25,
            "kit_pick_time": [5, 6] * 4,
            "supermarket_time": 7,
            "=note": "+1",
        }
    )
