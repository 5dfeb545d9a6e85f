"""The tables of a plan's lifts."""

import pandas as pd

from reports.results.findings import LineFindings
from reports.results.lift_mends import goal_of
from reports.results.lifts import (
    RatedLift,
    composite_indexes,
    lifts_of,
)
from reports.tables.text import Table
from scenarios.line.lifts import PICK_WORDS, index_words
from scenarios.numbers import show

_TEXT = ("Worker", "Task", "Part", "Lift", "Costs most", "Mended by (index then)")


def lift_tables(found: LineFindings, over_the_goal: bool = False) -> list[Table]:
    """Every lift, or only those over the goal. A worker's first row has the composite index."""
    lifts = lifts_of(found)
    composite = {worker.name: index_words(index) for worker, index in composite_indexes(lifts)}
    shown = [own for own in lifts if own.is_over or not over_the_goal]
    if not shown:
        return []
    frame = pd.DataFrame([_row(own, composite.pop(own.worker.name, "")) for own in shown])
    frame = frame[[name for name in frame if frame[name].ne("").any()]]
    hint = (
        "The index is the weight over the recommended limit, and the goal is at most "
        f"{show(goal_of(found.line))}. The composite index is for all of a worker's lifts."
    )
    if any(own.worker.workers > 1 for own in shown):
        hint += " Only the composite index shares a station's lifts among its workers."
    title = f"{found.line.name}: lifts" + (" over the goal" if over_the_goal else "")
    return [Table(title, frame, _TEXT, ("Part", "Mended by (index then)"), hint, keys=3)]


def _row(lift: RatedLift, composite: str) -> dict[str, str]:
    rating, (factor, multiplier) = lift.rating, lift.rating.worst_factor
    return {
        "Worker": lift.worker.name,
        "Task": lift.job.task.id,
        "Part": " ".join(dict.fromkeys(filter(None, (lift.each.part.id, lift.name)))),
        "Lift": PICK_WORDS[lift.lift.pick],
        "kg": show(rating.load, 2),
        "Per min": show(rating.per_minute, 2),
        "Limit kg": f"{float(rating.limit):.1f}",
        "Index": index_words(rating.index),
        "Composite": composite,
        "Costs most": f"{factor} ×{float(multiplier):.2f}" if lift.is_over else "",
        "Mended by (index then)": lift.mends.in_words() if lift.mends else "",
    }
