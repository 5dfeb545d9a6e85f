"""A line: its tasks and its settings."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from scenarios.errors import InputError
from scenarios.line.boxes import Boxing
from scenarios.line.crew import CANNOT, Person, PersonalWork, personal_work
from scenarios.line.efforts import TaskEfforts, efforts_of
from scenarios.line.ergonomics import ergonomic_load
from scenarios.line.lifts import Lifting
from scenarios.line.limits import STATION, FewKinds, Limit, kinds_of, limits_of
from scenarios.line.precedence import working_order
from scenarios.line.settings import Settings
from scenarios.line.sides import Sides
from scenarios.line.tasks import Task
from scenarios.numbers import MINUTES_PER


@dataclass(frozen=True)
class Line:
    """A line with its own supermarket. The tasks are in the order of the table."""

    name: str
    tasks: tuple[Task, ...]
    settings: Settings
    crew: tuple[Person, ...] = ()  # empty where all workers are alike

    @cached_property
    def task(self) -> dict[str, Task]:
        return {task.id: task for task in self.tasks}

    @cached_property
    def working_order(self) -> list[str]:
        return working_order({task.id: task.predecessors for task in self.tasks})

    @property
    def cycle_time(self) -> Fraction:
        if self.settings.cycle_time is None:
            raise InputError(
                "cycle_time: none is given. Set it (--cycle-time 45s), "
                "or give the demand (--demand 600 --shift 7.5h)."
            )
        return self.settings.cycle_time

    @cached_property
    def sides(self) -> Sides:
        return Sides(self.settings.sides)

    @cached_property
    def station_names(self) -> tuple[str, ...]:
        """Today's stations in line order, spare ones too. Empty if stations are numbered.

        With sides, every side of a position has a name, also where there is no station today.
        """
        stated = self.settings.station_names
        return tuple(self.sides.all_names(stated)) if self.sides else stated

    def station_called(self, name: str) -> str | None:
        """On a line with sides, its own spelling of a station's name: 10L for `10 left`."""
        position, side = self.sides.split(name)
        return self._names_by_place.get((position.casefold(), side))

    @cached_property
    def _names_by_place(self) -> dict[tuple[str, str], str]:
        places = ((self.sides.split(name), name) for name in self.station_names)
        return {(position.casefold(), side): name for (position, side), name in places}

    @cached_property
    def known_stations(self) -> frozenset[int]:
        """The numbers of the stations that today's line has, which `keep_stations` keeps to."""
        used = frozenset(task.station for task in self.tasks if task.station)
        if not self.sides:
            return frozenset(range(1, (len(self.station_names) or max(used, default=0)) + 1))
        stated = self.sides.all_names(self.settings.station_names).values()
        return used | {number for number, is_stated in enumerate(stated, 1) if is_stated}

    @property
    def unit(self) -> str:
        return self.settings.time_unit

    @property
    def minutes_per_unit(self) -> Fraction:
        return MINUTES_PER[self.unit]

    @property
    def rack_size(self) -> int:
        """The kits that a rack holds."""
        return self.settings.delivery_period + self.settings.safety_kits

    @property
    def rack_area(self) -> Fraction:
        return self.settings.kit_area * self.rack_size

    @cached_property
    def has_energy(self) -> bool:
        return any(
            own.work.energy
            or any(
                each.from_container.energy or each.from_kit.energy or each.into_kit.energy
                for each in own.parts.values()
            )
            for own in self.efforts.values()
        )

    @cached_property
    def can_kit(self) -> bool:
        return any(part.has_kit_data for task in self.tasks for part in task.parts)

    @cached_property
    def estimated_picks(self) -> frozenset[str]:
        """The columns in which some part has a figure from its packaging."""
        return frozenset(c for task in self.tasks for x in task.parts for c in x.estimated_picks)

    @cached_property
    def may_need_a_train(self) -> bool:
        """Whether any part can come in a kit or in a box."""
        parts = (each for own in self.efforts.values() for each in own.parts.values())
        return self.can_kit or bool(self.boxing and any(each.is_box for each in parts))

    @cached_property
    def shares(self) -> dict[str, Fraction]:
        """Each model's share of the workpieces. It is empty on a line without a mix."""
        whole = sum(count for _, count in self.settings.mix)
        return {model: count / whole for model, count in self.settings.mix}

    @cached_property
    def efforts(self) -> dict[str, TaskEfforts]:
        rules = self._effort_rules
        return {task.id: efforts_of(task, self.shares, *rules) for task in self.tasks}

    @property
    def _effort_rules(self) -> tuple[Boxing | None, tuple[str, ...], Lifting | None]:
        """Beside the mix, all that the efforts take from the settings."""
        lifting = self.lifting if self.settings.max_lifting_index else None
        return self.boxing, self.settings.score_names, lifting

    @cached_property
    def lifting(self) -> Lifting:
        return Lifting.of(self.settings)

    @property
    def boxing(self) -> Boxing | None:
        """None unless the train brings boxes."""
        settings = self.settings
        if not settings.boxes_by_train:
            return None
        return Boxing(settings.delivery_period, settings.safety_boxes)

    @property
    def present(self) -> list[Person]:
        return [person for person in self.crew if person.name not in self.settings.absent]

    @cached_property
    def personal(self) -> PersonalWork:
        """Of the whole crew, present or not."""
        return personal_work(
            self.crew, self.tasks if self.crew else (), self.shares, self.settings.score_names
        )

    @cached_property
    def quickest(self) -> dict[str, TaskEfforts]:
        """`efforts`, with each task at the pace of the quickest person present who can do it."""
        found = dict(self.efforts)
        for task in found if self.crew else ():
            entries = {self.personal.of[person.name][task] for person in self.present} - {CANNOT}
            if works := [self.personal.paces[entry][1] for entry in entries]:
                found[task] = replace(found[task], work=min(works, key=lambda work: work.time))
        return found

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        return limits_of(self.settings)

    @property
    def worker_limits(self) -> list[Limit]:
        """The limits on a station whose room grows with its workers. The first is time."""
        return [row for row in self.limits if row.scope == STATION and row.per_worker and row.fixed]

    @cached_property
    def kinds(self) -> tuple[FewKinds, ...]:
        return kinds_of(self.settings)

    def most_workers(self, task: Task | None = None) -> int:
        """At any station, or at the one that has this task."""
        most = self.settings.max_parallel or 1
        return min(most, task.max_parallel) if task and task.max_parallel else most

    def area_of(self, station: int) -> Fraction | None:
        """The floor of a station, counted from 1. None is unlimited."""
        areas = self.settings.station_area
        return areas[min(station, len(areas)) - 1] if areas else None

    def load(self, time: Fraction, energy: Fraction) -> Fraction:
        """The ergonomic load of this much work."""
        return ergonomic_load(time, energy, self.unit, self.settings.energy_limit)

    def with_settings(self, **changes: Any) -> "Line":
        line = replace(self, settings=replace(self.settings, **changes))
        alike = "mix" not in changes and line._effort_rules == self._effort_rules
        if "efforts" in vars(self) and alike:  # they are slow to work out
            vars(line)["efforts"] = self.efforts
        if "personal" in vars(self) and alike:
            vars(line)["personal"] = self.personal
        return line
