"""The conditions behind a result's figures, in the words of the shop floor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from reports.formats import cycle_text, span
from reports.results.demand import runs_at_takt, takt_of
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from scenarios.line import train
from scenarios.line.lines import Line
from scenarios.numbers import show
from scenarios.plan.deliveries import stops
from scenarios.plan.plans import LinePlan
from scenarios.words import counted, listed

_MOST_LINES = 3  # that are told apart, where they differ


@dataclass(frozen=True)
class _Case:
    line: Line
    plan: LinePlan | None  # None in a study, whose plans differ

    @property
    def has_kits(self) -> bool:
        return self.plan.racks > 0 if self.plan else self.line.can_kit

    @property
    def has_train(self) -> bool:
        if self.plan:
            return bool(stops(self.line, self.plan))
        return self.line.can_kit or bool(self.line.boxing)


def conditions(result: Findings | Contrast | Grid) -> dict[str, str]:
    """Each condition's text, by its label. Spread, buffers and failures need a simulation."""
    varied: Sequence[str] = ()
    if isinstance(result, Grid):
        cases, varied = [_Case(line, None) for line in result.scenario.lines], result.varied
        simulated = True
    else:
        found = result.integrated if isinstance(result, Contrast) else result
        cases = [_Case(each.line, each.plan) for each in found.lines]
        simulated = bool(found.outcomes)
    stated = {}
    for label, words, settings in _CONDITIONS:
        if label in _OF_A_SIMULATION and not simulated:
            continue
        if any(name in varied for name in settings):
            stated[label] = "Varied in this study"
        elif text := _of_all(cases, words):
            stated[label] = text
    if not simulated:
        time = "its planned time" if cases[0].line.crew else "its standard time"
        stated["Not simulated"] = f"Every task takes {time}, and nothing fails"
    return stated


def _of_all(cases: Sequence[_Case], words: Callable[[_Case], str]) -> str:
    texts = {case.line.name: words(case) for case in cases}
    if len(set(texts.values())) == 1:
        return texts.popitem()[1]
    own = [f"{name}: {text[0].lower()}{text[1:]}" for name, text in texts.items() if text]
    more = f". {counted(len(own) - _MOST_LINES, 'more line')}" if own[_MOST_LINES:] else ""
    return ". ".join(own[:_MOST_LINES]) + more


def _percent(share: Fraction) -> str:
    return f"{show(100 * share, 2)}%"


def _pace(case: _Case) -> str:
    line = case.line
    if not line.settings.cycle_time:
        return f"The shortest cycle for {counted(line.settings.workers or 0, 'worker')}"
    text = f"A piece every {cycle_text(line.cycle_time, line.unit)}"
    if takt := takt_of(line):
        text += ", the takt" if runs_at_takt(line) else f" (takt {cycle_text(takt, line.unit)})"
    return f"{text}, in a shift of {span(line.settings.shift_time, line.unit)}"


def _mix(case: _Case) -> str:
    shares = case.line.shares
    return listed((f"{float(share):.0%} {model}" for model, share in shares.items()), 5)


def _sides(case: _Case) -> str:
    sides = case.line.settings.sides
    return f"A worker at most on each side: {listed(sides)}" if sides else ""


def _positions(case: _Case) -> str:
    most = case.line.settings.max_positions
    return f"Up to {most:,}" if most else ""


def _people(case: _Case) -> str:
    if not case.line.crew:
        return ""
    absent = case.line.settings.absent
    text = f"A crew of {len(case.line.crew):,}, each at their own pace"
    return f"{text}; without {listed(absent, 3)}" if absent else text


def _picks(case: _Case) -> str:
    parts = [part for task in case.line.tasks for part in task.parts]
    if count := sum(1 for part in parts if part.estimated_picks):
        return f"Estimated from the packaging for {count:,} of {counted(len(parts), 'part')}"
    return ""


def _spread(case: _Case) -> str:
    tasks, cv = case.line.tasks, case.line.settings.cv
    own = [task for task in tasks if task.largest("time_sd") is not None]
    if not cv and not any(task.largest("time_sd") for task in own):
        return "None: times never vary"
    if not own:
        return f"Times vary by {_percent(cv)} of their mean"
    total = sum(task.largest("time") or 0 for task in own)
    typical = sum(task.largest("time_sd") or 0 for task in own) / (total or 1)
    text = f"As in the table, about {float(typical):.0%} of a task's time"
    if len(own) < len(tasks):
        others = counted(len(tasks) - len(own), "task")
        text += f"; {_percent(cv) if cv else 'none'} for {others} without one"
    return text


def _buffers(case: _Case) -> str:
    line, settings = case.line, case.line.settings
    if settings.buffer is not None:
        return f"{counted(settings.buffer, 'place')} between two stations; the line is unpaced"
    if settings.drift is None:
        return "None; workers may follow a piece as far as they need"
    late = f"over {cycle_text(settings.drift, line.unit)} late" if settings.drift else "late"
    if settings.on_overrun == "offline":
        return f"None; work that is {late} is finished off the line"
    return f"None; a station that is {late} stops the line"


def _period(case: _Case) -> str:
    if not case.has_train:
        return ""
    settings = case.line.settings
    period = settings.delivery_period
    text = "Every cycle" if period == 1 else f"Every {period:,} cycles"
    spare = counted(settings.safety_kits, "safety kit") if settings.safety_kits else "no safety kit"
    spares = [f"{spare} in a rack"] if case.has_kits else []
    if case.line.boxing:
        boxes = settings.safety_boxes
        spares.append(f"{boxes or 'no'} safety {'boxes' if boxes > 1 else 'box'} of a part")
    return f"{text}, with {' and '.join(spares)}"


def _train(case: _Case) -> str:
    line, settings = case.line, case.line.settings
    if not case.has_train:
        return "Not needed: no part comes in a kit" if line.can_kit else ""
    if not (settings.travel_time or settings.stop_time):
        return "Its tour takes no time"
    if not case.plan:
        driving, stop = (span(t, line.unit) for t in (settings.travel_time, settings.stop_time))
        text = f"{driving} of driving, and {stop} at each stop"
    else:
        served = len(stops(line, case.plan))
        tour = span(train.tour_time(line, served), line.unit)
        text = f"{counted(train.fleet(line, served), 'train')}, {tour} a tour"
    if settings.train_capacity:
        text += f", with {counted(settings.train_capacity, 'place')}"
    return text + (
        f"; its times vary by {_percent(settings.train_cv)}" if settings.train_cv else ""
    )


def breaks_down(line: Line) -> bool:
    settings = line.settings
    return settings.breakdowns and bool(settings.mtbf or _failing_tasks(line))


def _failing_tasks(line: Line) -> int:
    return sum(1 for task in line.tasks if task.largest("mtbf"))


def _failures(case: _Case) -> str:
    line, settings, told = case.line, case.line.settings, []
    if breaks_down(line) and settings.mtbf and settings.mttr is not None:
        between, repair = span(settings.mtbf, line.unit), span(settings.mttr, line.unit)
        told.append(f"a station fails every {between} of work, for {repair}")
    if breaks_down(line) and (own := _failing_tasks(line)):
        told.append(f"breakdowns of {counted(own, 'task')} as in the table")
    if case.has_kits and settings.kit_error_rate and settings.kit_error_time:
        lost = span(settings.kit_error_time, line.unit)
        told.append(
            f"{_percent(settings.kit_error_rate)} of kitted parts are wrong, at {lost} each"
        )
    text = "; ".join(told) or "none are counted"
    return text[0].upper() + text[1:]


# A label, its words, and the settings that it tells of.
_CONDITIONS = (
    ("Pace", _pace, ("cycle_time", "demand", "workers", "target_efficiency", "shift")),
    ("Mix", _mix, ("mix",)),
    ("Sides", _sides, ()),
    ("Positions", _positions, ("max_positions",)),
    ("People", _people, ("absent",)),
    ("Picks", _picks, ("estimate_picks", "default_packaging")),
    ("Spread", _spread, ("cv",)),
    ("Buffers", _buffers, ("buffer", "drift", "on_overrun")),
    ("Delivery period", _period, ("delivery_period", "safety_kits", "safety_boxes")),
    ("Train", _train, ("travel_time", "stop_time", "trains", "train_capacity", "train_cv")),
    ("Failures", _failures, ("breakdowns", "mtbf", "mttr", "kit_error_rate", "kit_error_time")),
)
_OF_A_SIMULATION = ("Spread", "Buffers", "Failures")
