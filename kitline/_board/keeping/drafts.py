"""One step of a board: its files, how they are read, its settings and its plans."""

import json
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction
from typing import Any

from scenarios.plan.plans import LinePlan, PartKey, Proof, Station

ALL_LINES = ""
RETIME, ADD, SPLIT, SIDE = "retime", "add", "split", "side"


@dataclass(frozen=True)
class Pins:
    """The tasks that stay at their station, and the parts that keep their feeding."""

    tasks: tuple[str, ...] = ()
    parts: tuple[PartKey, ...] = ()
    freed: tuple[str, ...] = ()  # tasks that are unpinned, although their table says `stays`


@dataclass(frozen=True)
class TaskEdit:
    """A change of the work: another time or side for `task`, a `new` task, or a `new` piece."""

    kind: str
    time: str  # with its unit, if the user typed one
    task: str = ""
    model: str = ""  # whose own time it is
    new: str = ""
    name: str = ""
    after: tuple[str, ...] = ()  # the predecessors of an added task
    before: tuple[str, ...] = ()  # and its successors
    sides: tuple[str, ...] = ()  # at which `task` can be done; none means any


@dataclass(frozen=True)
class Ticks:
    """The rows that the user has unticked or ticked, and the input that these numbers refer to.

    In any other version of the input, the rows are found again by their tasks.
    """

    files: str
    source: str
    options: dict[str, Any]
    left_out: tuple[int, ...] = ()
    taken_in: tuple[int, ...] = ()


@dataclass(frozen=True)
class Draft:
    """A line that is not in `plans` has the plan of its table."""

    files: str  # the name of a folder of copies
    source: str  # the file in it that is the input
    reading: dict[str, Any] = field(default_factory=dict)
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)  # as typed, by line
    plans: dict[str, LinePlan] = field(default_factory=dict)
    pins: dict[str, Pins] = field(default_factory=dict)
    # The last search's results. `bounds` outlast an edit of the plan; `said` and `moved` do not.
    bounds: dict[str, int] = field(default_factory=dict)
    said: dict[str, Any] | None = None
    moved: dict[str, list[str]] = field(default_factory=dict)
    ticks: Ticks | None = None
    news: tuple[str, ...] = ()  # what the last new file changed
    task_edits: dict[str, tuple[TaskEdit, ...]] = field(default_factory=dict)  # by line, in order
    # By line: task, part and feeding, as they were when the task was taken off the line.
    off_line: dict[str, tuple[tuple[str, str, str], ...]] = field(default_factory=dict)
    today: dict[str, LinePlan] = field(default_factory=dict)  # in place of the table's own plan
    # By line and setting: the value that came with a plan, and the line's own value before it.
    brought: dict[str, dict[str, list[str]]] = field(default_factory=dict)

    def as_today(self) -> "Draft":
        """Without the settings that came with a plan, unless the user has changed them since."""
        settings = dict(self.settings)
        for line, values in self.brought.items():
            own = settings.get(line, {})
            back = {name: was for name, (text, was) in values.items() if own.get(name) == text}
            settings[line] = {name: x for name, x in (own | back).items() if x != ""}
        settings = {line: own for line, own in settings.items() if own}
        return replace(self, settings=settings, brought={})

    def edited(self, plan: LinePlan) -> "Draft":
        plans = self.plans | {plan.name: unproven(plan)}
        return replace(self, plans=plans, said=None, moved={})

    def under_other_rules(self, **changes: Any) -> "Draft":
        plans = {name: unproven(plan) for name, plan in self.plans.items()}
        return replace(self, plans=plans, bounds={}, said=None, moved={}, **changes)

    def to_json(self) -> str:
        plans, today = (
            {name: _plan_document(plan) for name, plan in own.items()}
            for own in (self.plans, self.today)
        )
        pins = {name: asdict(pins) for name, pins in self.pins.items()}
        ticks = asdict(self.ticks) if self.ticks else None
        edits = {name: list(map(asdict, own)) for name, own in self.task_edits.items()}
        plain = {"plans": plans, "today": today, "pins": pins, "ticks": ticks, "task_edits": edits}
        return json.dumps(vars(self) | plain, default=str)

    @classmethod
    def from_json(cls, text: str) -> "Draft":
        found = json.loads(text)
        for key, plans in (("plans", found["plans"]), ("today", found.get("today", {}))):
            found[key] = {name: _plan(name, **plan) for name, plan in plans.items()}
        found["pins"] = {name: Pins(**_tuples(pins)) for name, pins in found["pins"].items()}
        found["ticks"] = Ticks(**_tuples(found["ticks"])) if found.get("ticks") else None
        found["news"] = tuple(found.get("news", ()))
        found["task_edits"] = {
            name: tuple(TaskEdit(**_tuples(edit)) for edit in own)
            for name, own in found.get("task_edits", {}).items()
        }
        found["off_line"] = _tuples(found.get("off_line", {}))
        return cls(**found)


Step = tuple[str, Draft]  # with its name for undo and redo


def unproven(plan: LinePlan) -> LinePlan:
    return LinePlan(plan.name, plan.stations, plan.supermarket)


def _plan_document(plan: LinePlan) -> dict[str, Any]:
    return {
        "stations": [
            (s.tasks, s.kitted, s.workers, s.name, s.today, s.people, s.side) for s in plan.stations
        ],
        "supermarket": plan.supermarket,
        "lower_bound": plan.lower_bound,
        "proofs": [(p.objective, p.value, p.bound) for p in plan.proofs],
        "stalled": plan.stalled,
    }


def _plan(name: str, stations: Any, supermarket: Any, proofs: Any, **claims: Any) -> LinePlan:
    return LinePlan(
        name,
        tuple(Station(*station) for station in _tuples(stations)),
        _tuples(supermarket),
        proofs=tuple(
            Proof(goal, Fraction(value), Fraction(bound)) for goal, value, bound in proofs
        ),
        **claims,
    )


def _tuples(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _tuples(each) for key, each in value.items()}
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
