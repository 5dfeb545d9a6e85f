"""The ways to a demand, and today's line beside them. Every figure is from the simulation."""

from typing import Any

import pandas as pd

from reports.results.findings import Findings
from reports.results.shifts import worst_shifts

_COLUMNS = (
    *("workers", "moves", "cycle_time", "buffer", "safety_kits"),
    *("pieces_per_shift", "demand_met", "output_share", "chosen"),
)


def way_figures(found: Findings) -> dict[str, Any]:
    """A way's row. Several lines add workers and moves, and give the longest cycle and buffer."""
    settings = [each.line.settings for each in found.lines]
    shifts = worst_shifts(found.outcomes)
    return {
        "workers": found.workers,
        "moves": found.moves,
        "cycle_time": float(max(each.line.cycle_time for each in found.lines)),
        "buffer": max((own.buffer for own in settings if own.buffer is not None), default=None),
        "safety_kits": max(own.safety_kits for own in settings),
        "pieces_per_shift": shifts.pieces_per_shift,
        "demand_met": shifts.demand_met,
        "output_share": found.output_share,
    }


def option_rows(found: Findings) -> list[dict[str, Any]]:
    return [way_figures(own) | {"chosen": own.workers == found.workers} for own in found.options]


def option_frame(found: Findings) -> pd.DataFrame:
    frame = pd.DataFrame(option_rows(found), columns=list(_COLUMNS))
    return frame.astype({"moves": "Int64", "buffer": "Int64"})
