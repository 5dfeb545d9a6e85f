"""A result against its demand: the shifts in classes, and the steps from the pace to the output."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil

import pandas as pd

from reports.formats import pieces
from reports.results.findings import Findings, LineFindings
from reports.results.shifts import worst_shifts
from scenarios.line.lines import Line

_MOST_NAMED = 5  # losses with a step of their own
_LEAST_NAMED = 0.03  # of all that is lost
LEAST_LOSS = 0.05  # pieces per shift; less would be shown as 0.0
OTHER_LINES = "other_lines"  # a cause: in some shifts another line makes even fewer


def demands_of(found: Findings) -> list[Fraction]:
    """Each demand that a line has, once."""
    return list(dict.fromkeys(filter(None, (each.line.settings.demand for each in found.lines))))


def whole_demand(found: Findings) -> int | None:
    return whole_demand_of([each.line for each in found.lines])


def whole_demand_of(lines: Sequence[Line]) -> int | None:
    """The pieces that a shift must make. None unless all lines have the same demand."""
    demands = {line.settings.demand for line in lines}
    demand = demands.pop()
    return ceil(demand) if demand and not demands else None


def shown_pieces(found: Findings) -> str:
    """A shift's mean. It is rounded up to the demand only if most shifts reach that."""
    shifts = worst_shifts(found.outcomes)
    mostly_met = (shifts.demand_met or 0) > 0.5
    return pieces(shifts.pieces_per_shift, None if mostly_met else whole_demand(found))


def takt_of(line: Line) -> Fraction | None:
    demand = line.settings.demand
    return line.settings.shift_time / demand if demand else None


def runs_at_takt(line: Line) -> bool:
    """Whether the cycle time is the takt. Without a demand, it counts as that."""
    settings = line.settings
    return not settings.demand or (
        settings.paced_by_demand and settings.target_efficiency in (None, 1)
    )


def pace_name(line: Line) -> str:
    return "takt time" if runs_at_takt(line) else "cycle time"


def cycles_in_a_shift(line: Line) -> int:
    return line.settings.shift_time // line.cycle_time


def class_frame(series: Sequence[Sequence[int]], demand: int | None, most: int) -> pd.DataFrame:
    """About `most` classes of pieces, from `low` to `high`, with a column of shifts per series.

    No class holds both shifts that reach the demand and shifts that miss it.

    >>> class_frame([[7, 8, 8, 10, 12]], 10, 3).to_numpy().tolist()
    [[6, 7, 1], [8, 9, 2], [10, 11, 1], [12, 13, 1]]
    """
    least, greatest = min(map(min, series)), max(map(max, series))
    width = ceil((greatest - least + 1) / most)
    first = least - (least - (demand or least)) % width
    lows = range(first, greatest + 1, width)
    frame = pd.DataFrame({"low": lows, "high": [low + width - 1 for low in lows]})
    for number, shifts in enumerate(series):
        counts = Counter((made - first) // width for made in shifts)
        frame[number] = [counts[index] for index in range(len(lows))]
    return frame


@dataclass(frozen=True)
class Loss:
    cause: str
    place: str  # a station, several of them, or blank
    pieces: float  # per shift


@dataclass(frozen=True)
class Waterfall:
    """`allowed` less all `losses` is `made`. They are those of the line that makes the fewest."""

    line: LineFindings
    allowed: float
    made: float
    losses: tuple[Loss, ...]  # the largest first

    @property
    def by_cause(self) -> dict[str, float]:
        sums: dict[str, float] = {}
        for loss in self.losses:
            sums[loss.cause] = sums.get(loss.cause, 0) + loss.pieces
        return dict(sorted(sums.items(), key=lambda pair: -pair[1]))

    def steps(self) -> list[Loss]:
        """Cause by cause: the largest losses, and then one step for its other stations."""
        least = _LEAST_NAMED * (self.allowed - self.made)
        large = [loss for loss in self.losses[:_MOST_NAMED] if loss.pieces >= least]
        steps = []
        for cause in self.by_cause:
            named = [loss for loss in large if loss.cause == cause]
            rest = [loss for loss in self.losses if loss.cause == cause and loss not in named]
            if len(rest) > 1:
                place = f"{len(rest):,} {'other stations' if named else 'stations'}"
                rest = [Loss(cause, place, sum(loss.pieces for loss in rest))]
            steps += named + rest
        return [step for step in steps if step.pieces >= LEAST_LOSS]


def waterfall(found: Findings) -> Waterfall:
    from simulation.waterfall import lost_pieces, nominal_pieces

    worst = min(found.lines, key=lambda each: each.means["pieces_per_shift"])
    assert worst.outcome
    losses = [
        Loss(cause, "" if pd.isna(station) else worst.plan.called(int(station)), lost)
        for station, cause, lost in lost_pieces(worst.outcome).itertuples(index=False)
    ]
    made = worst_shifts(found.outcomes).pieces_per_shift
    if (gap := worst.means["pieces_per_shift"] - made) > 1e-9:
        losses.append(Loss(OTHER_LINES, "", gap))
    else:  # the lines may have played different numbers of shifts
        made = worst.means["pieces_per_shift"]
    losses.sort(key=lambda loss: -loss.pieces)
    return Waterfall(worst, nominal_pieces(worst.outcome), made, tuple(losses))
