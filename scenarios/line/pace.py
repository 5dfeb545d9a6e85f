"""Which of the settings that set the pace hold, when several sources give them.

The strongest source that names any of them decides. With `cycle_time` or `workers`, the demand is
the target alone, whichever source gives it. Without them, the demand sets the cycle time.
"""

from collections.abc import Collection

PACE = ("cycle_time", "demand", "workers", "target_efficiency")


def cancelled_by(names: Collection[str]) -> tuple[str, ...]:
    """The settings of weaker sources that end when a source gives these.

    >>> cancelled_by(["demand"]), cancelled_by(["workers"]), cancelled_by(["cv"])
    (('cycle_time', 'workers'), ('cycle_time', 'workers', 'target_efficiency'), ())
    """
    if "cycle_time" in names or "workers" in names:
        return "cycle_time", "workers", "target_efficiency"
    if "demand" in names or "target_efficiency" in names:
        return "cycle_time", "workers"
    return ()
