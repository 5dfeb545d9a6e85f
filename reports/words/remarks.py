"""Settings that the user gave, and that had no effect on the result."""

from collections.abc import Iterator

from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from scenarios.commands import FOR_THE_OUTPUT, SETTINGS_OF
from scenarios.line.settings import SETTINGS, Settings

_FOR_A_SEARCH = ("method", "objective", "service_level", "max_buffer")
# An export holds these, and they say nothing about the line.
_HOW_TO_COMPUTE = ("time_limit", "threads", "seed", "repeatable", "trials")
# A setting, what it acts on, and whether a line's settings have that.
_NEEDS = (
    ("hours_per_year", "a cost", lambda s: s.has_costs),
    ("body_weight", "estimate_energy", lambda s: s.estimate_energy),
    ("default_packaging", "estimate_picks", lambda s: s.estimate_picks or s.boxes_by_train),
    ("kit_error_time", "kit_error_rate", lambda s: s.kit_error_rate),
    ("train_cv", "travel_time or stop_time", lambda s: s.travel_time or s.stop_time),
    ("max_buffer", "service_level", lambda s: s.service_level),
    ("niosh_units", "lifting", lambda s: s.lifting),
    ("sex", "estimate_energy", lambda s: s.estimate_energy),
)
_FOR_KITS = (
    *("supermarket_area", "kit_area", "safety_kits", "kit_error_rate", "kit_error_time"),
    "max_kit_weight",
)
_FOR_THE_TRAIN = (
    *("delivery_period", "travel_time", "stop_time", "train_capacity", "trains", "train_cv"),
)


def unused_settings(result: Findings | Contrast | Grid) -> dict[str, str]:
    """A sentence for each, unless it was given at its default."""
    scenario = result.scenario
    settings = [line.settings for line in scenario.lines]
    given = {
        name
        for name, setting in SETTINGS.items()
        if scenario.states(name) and any(getattr(own, name) != setting.default for own in settings)
    }
    if isinstance(result, Grid) and result.kind == "sweep":
        given.update(result.varied)
    if "plan" in result.request.options and "delivery_period" not in result.request.options:
        given.discard("delivery_period")  # a plan file states it unasked
    given -= set(_HOW_TO_COMPUTE).difference(result.request.options)
    reasons = reversed([*_reasons(result, settings)])
    return {name: f"{name} is not used{reason}." for name, reason in reasons if name in given}


def _reasons(
    result: Findings | Contrast | Grid, settings: list[Settings]
) -> Iterator[tuple[str, str]]:
    """The most telling reason for a setting comes first."""
    command = result.request.command
    varied = result.varied if isinstance(result, Grid) else ()
    if not result.request.on_board:
        yield from _of_the_command(result)
    elif command == "check":
        unused = SETTINGS_OF["simulate"] - SETTINGS_OF["plan"]
        yield from ((name, " here: this plan was not simulated") for name in unused)
    lines = result.scenario.lines
    if not any(line.can_kit for line in lines):
        yield from ((name, ": no part can be kitted") for name in _FOR_KITS)
    if not any(line.may_need_a_train for line in lines):
        yield from ((name, ": no part can be kitted") for name in _FOR_THE_TRAIN)
    if not any(line.boxing for line in lines):
        yield "safety_boxes", " without boxes_by_train"
    if not any(task.machine for line in lines for task in line.tasks):
        yield "max_machines", ": no task has a machine"
    if "mtbf" not in varied and not any(
        line.settings.mtbf or task.largest("mtbf") for line in lines for task in line.tasks
    ):
        yield ("mttr" if result.scenario.states("mttr") else "breakdowns"), " without mtbf"
    if not any(line.has_energy for line in lines) and "estimate_energy" not in varied:
        yield "energy_limit", ": no task has an energy"
    simulates = command not in ("plan", "check", "sequence")  # workers drift when times vary, too
    if not (simulates or _plans_for_output(result) or any(own.mix for own in settings)):
        yield "drift", " without mix"
    if not simulates and all(own.train_cost is None for own in settings):
        yield "refill_time", " without train_cost"
    if command != "sweep":
        for name, other, has in _NEEDS:
            if not any(map(has, settings)):
                yield name, f" without {other}"


def _plans_for_output(result: Findings | Contrast | Grid) -> bool:
    is_planned = isinstance(result, Findings) and result.lower_bound is not None
    return is_planned and any(line.settings.objective == "output" for line in result.scenario.lines)


def _of_the_command(result: Findings | Contrast | Grid) -> Iterator[tuple[str, str]]:
    command = result.request.command
    keeps_plan = isinstance(result, Grid) and result.has_own_plan
    if command == "periodicity":
        yield "delivery_period", " by periodicity, which tries each of its periods"
    if command == "compare":
        yield "method", " by compare, which tries both"
    used = SETTINGS_OF[command] | (FOR_THE_OUTPUT if _plans_for_output(result) else set())
    for name in SETTINGS:
        # The checker holds a plan to max_moves.
        if name not in used and (command, name) != ("check", "max_moves"):
            yield name, f" by {command}; run uses it"
    if keeps_plan or (isinstance(result, Findings) and result.lower_bound is None):
        yield from ((name, ": the plan is given") for name in _FOR_A_SEARCH)
