"""A plan as the simulation sees it: workers, racks and trains, with all times in whole ticks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor
from string import ascii_lowercase

from scenarios.errors import InputError
from scenarios.line import train
from scenarios.line.efforts import Effort
from scenarios.line.failures import reliability
from scenarios.line.lines import Line
from scenarios.numbers import ZERO, common_scale
from scenarios.plan.box_use import BoxUse, box_uses
from scenarios.plan.costs import busy_forklifts
from scenarios.plan.plans import LinePlan, on_sides
from scenarios.plan.sequences import entry_cycles
from scenarios.plan.stints import Stint, rows_before, stints
from scenarios.plan.workloads import OPERATOR, STATION, Job, Workload, at_pace_of, workloads
from simulation.run_size import LEAST_CYCLES, MOST_DEFAULT_CYCLES, refuse_excess, settling

REPLICATIONS = 10  # by default, where times vary
_TICKS_PER_CYCLE = 1_000_000  # at least
_LONGEST_DRIFT = 1000  # cycles; a longer one is played as unlimited
_SAME_SHARE = Fraction(1, 1000)


@dataclass(frozen=True)
class Duty:
    """One piece of work that comes back every cycle: a station's tasks, or one station's kit."""

    worker: int  # index into `Plant.workers`
    station: int
    jobs: tuple[Job, ...]


def refuse_unplayable(line: Line) -> None:
    """Refuses settings that cannot be simulated, before any time is spent on planning."""
    if line.settings.buffer is not None and line.settings.on_overrun == "offline":
        raise InputError(
            "buffer: an unpaced line finishes every workpiece at its station, "
            "so it cannot go with on_overrun = offline."
        )


def model_times(effort: Effort) -> tuple[Fraction, ...]:
    """The time for each model. A line without a mix has one model."""
    return effort.times or (effort.time,)


def turns_of(line: Line, worker: Workload) -> list[tuple[Job, ...]]:
    """The jobs at the pace of each person who takes a turn. Workers who are alike have one entry.

    A place that has nobody is played at the slowest pace.
    """
    if worker.workers == 1 or not worker.by_person:
        return [worker.jobs]
    turns = [tuple(at_pace_of(line, j, name) for j in worker.jobs) for name, _ in worker.by_person]
    return [*turns, *[worker.jobs] * worker.workers][: worker.workers]


@dataclass(frozen=True)
class Plant:
    line: Line
    plan: LinePlan
    workers: tuple[Workload, ...]
    scale: int  # ticks per time unit; every planned time is a whole number of them
    cycles: int  # the workpieces that count
    sequence: tuple[int, ...] = (0,)  # indices into `models`, built again and again
    warm_up: int = 0  # workpieces before those that count

    @classmethod
    def of(cls, line: Line, plan: LinePlan, sequence: Sequence[str] = ()) -> "Plant":
        """A line with several models needs their `sequence`."""
        refuse_unplayable(line)
        if plan.sides != line.sides:
            plan = replace(plan, stations=on_sides(line.sides, plan.stations))
        workers = tuple(workloads(line, plan))
        if not any(worker.jobs for worker in workers):
            raise InputError(f"{line.name}: the plan has none of the table's tasks.")
        assert sequence or len(line.shares) < 2
        settings, index = line.settings, {model: i for i, model in enumerate(line.shares)}
        order = tuple(index[model] for model in sequence) if len(index) > 1 else (0,)
        jobs = (job for worker in workers for own in turns_of(line, worker) for job in own)
        times = [time for job in jobs for time in model_times(job.effort)]
        times += [line.cycle_time, settings.travel_time / 2, settings.stop_time]
        scale = common_scale([*times, settings.drift or ZERO])
        scale *= ceil(_TICKS_PER_CYCLE / (line.cycle_time * scale))
        shift = floor(settings.shift_time / line.cycle_time)
        shift = _whole_passes(min(max(shift, LEAST_CYCLES), MOST_DEFAULT_CYCLES), order)
        plant = cls(line, plan, workers, scale, settings.cycles or shift, order)
        if plant.drift is None:
            plant = replace(plant, warm_up=_whole_passes(settling(plant), order))
        refuse_excess(plant)
        return plant

    def ticks(self, time: Fraction) -> int:
        return time.numerator * self.scale // time.denominator

    @cached_property
    def cycle(self) -> int:
        return self.ticks(self.line.cycle_time)

    @property
    def paced(self) -> bool:
        return self.line.settings.buffer is None

    @property
    def offline(self) -> bool:
        return self.line.settings.on_overrun == "offline"

    @cached_property
    def drift(self) -> int | None:
        """The drift in ticks. None if nothing halts the line: it is unpaced, or drifts freely."""
        drift = self.line.settings.drift
        if drift is None or not self.paced or drift > _LONGEST_DRIFT * self.line.cycle_time:
            return None
        return self.ticks(drift)

    @cached_property
    def models(self) -> tuple[str, ...]:
        return tuple(self.line.shares) or ("",)

    @property
    def mixed(self) -> bool:
        return len(self.models) > 1

    @property
    def parallel(self) -> bool:
        return any(station.workers > 1 for station in self.stations)

    @cached_property
    def stations(self) -> list[Workload]:
        return [worker for worker in self.workers if worker.role == STATION]

    @cached_property
    def turns(self) -> list[list[tuple[Job, ...]]]:
        """For each of `stations`. Its first workpiece goes to the first of them."""
        return [turns_of(self.line, station) for station in self.stations]

    @cached_property
    def entries(self) -> list[int]:
        """For each of `stations`, the cycles that a workpiece takes to reach it."""
        entries = entry_cycles(self.plan)
        return [entries[station.number - 1] for station in self.stations]

    @cached_property
    def before(self) -> list[list[int]]:
        """For each of `stations`, the rows of those that have its workpiece last before it."""
        return rows_before(self.entries)

    @property
    def last_rows(self) -> slice:
        """The stations that a workpiece leaves the line from."""
        return slice(self.entries.index(self.entries[-1]), len(self.stations))

    @cached_property
    def stints(self) -> list[Stint]:
        """Empty on a line without sides. It refuses colleagues who wait for each other."""
        return stints(self.line, self.plan, self.stations)

    def jobs_of(self, stint: Stint) -> tuple[Job, ...]:
        return self.stations[stint.row].jobs[stint.jobs]

    @property
    def size(self) -> int:
        """The worker-cycles that it costs to play one cycle. Each stint counts as one."""
        return len(self.workers) + len(self.stints)

    @cached_property
    def places(self) -> list[int]:
        """The workpieces that the buffer after each station and the next station hold together."""
        return [(self.line.settings.buffer or 0) + s.workers for s in self.stations[1:]]

    @property
    def length(self) -> int:
        """The cycles that a workpiece spends on the paced line."""
        return self.entries[-1] + self.stations[-1].workers - self.entries[0]

    @cached_property
    def duties(self) -> list[Duty]:
        """The stations' work in line order, then each operator's kits."""
        duties = [Duty(i, station.number, station.jobs) for i, station in enumerate(self.stations)]
        made: set[int] = set()
        for index, worker in enumerate(self.workers):
            for station in dict.fromkeys(j.station for j in worker.jobs if worker.role == OPERATOR):
                if station not in made:  # a plan may wrongly name two makers
                    made.add(station)
                    kit = tuple(job for job in worker.jobs if job.station == station)
                    duties.append(Duty(index, station, kit))
        return duties

    @cached_property
    def served(self) -> list[int]:
        """The stations that get kits, in order."""
        return sorted({j.station for w in self.workers if w.role == OPERATOR for j in w.jobs})

    @cached_property
    def box_uses(self) -> list[BoxUse]:
        built = [self.models[index] for index in self.sequence] if self.mixed else []
        return box_uses(self.line, self.plan, built)

    @cached_property
    def stops(self) -> list[int]:
        """The stations that the train calls at, in order."""
        return sorted({*self.served, *(use.box.station for use in self.box_uses)})

    @property
    def tour(self) -> int:
        """A train's driving and stopping time."""
        return self.ticks(train.tour_time(self.line, len(self.stops)))

    @property
    def period(self) -> int:
        """From one tour's departure to the next."""
        return self.line.settings.delivery_period * self.cycle

    @cached_property
    def trains(self) -> int:
        return train.fleet(self.line, len(self.stops))

    @property
    def train_names(self) -> list[str]:
        return ["train"] if self.trains == 1 else [f"train {n + 1}" for n in range(self.trains)]

    @property
    def worker_names(self) -> list[str]:
        """One for each person: a station's workers are `station 3a`, `station 3b` and so on."""
        return [name for worker in self.workers for name in people(worker)]

    @cached_property
    def as_built(self) -> Line:
        """The line with the mix of its sequence, which may be the plant's own."""
        counts, units = Counter(self.sequence), len(self.sequence)
        built = {model: Fraction(counts[i], units) for i, model in enumerate(self.models)}
        if all(abs(built[model] - s) <= _SAME_SHARE for model, s in self.line.shares.items()):
            return self.line
        return self.line.with_settings(mix=tuple(pair for pair in built.items() if pair[1]))

    @cached_property
    def cycles_needed(self) -> list[Fraction]:
        """Each worker's planned work and rest, on the average of what is built."""
        same = self.as_built is self.line
        workers = self.workers if same else workloads(self.as_built, self.plan)
        return [worker.cycle_needed for worker in workers]

    @cached_property
    def refill_time(self) -> Fraction:
        """The forklift's time for the pieces that one workpiece takes from containers."""
        line, kitted = self.as_built, self.plan.kitted
        return line.cycle_time * sum(
            busy_forklifts(line, each)
            for task in self.plan.station_of.keys() & line.task.keys()
            for part, each in line.efforts[task].parts.items()
            if (task, part) not in kitted
        )

    @cached_property
    def times_vary(self) -> bool:
        spreads = (task.largest("time_sd") for task in self.line.tasks)
        return bool(self.line.settings.cv) or any(spreads)

    @cached_property
    def has_occasional_tasks(self) -> bool:
        return any(task.frequency.denominator > 1 for task in self.line.tasks)

    @cached_property
    def breaks_down(self) -> bool:
        line = self.line
        return line.settings.breakdowns and any(
            all(reliability(line, task, model)) for task in line.tasks for model in self.models
        )

    @property
    def fails(self) -> bool:
        """Whether stations lose time to repairs or to kit errors."""
        settings = self.line.settings
        return self.breaks_down or all(
            [settings.kit_error_rate, settings.kit_error_time, self.served]
        )

    @property
    def train_varies(self) -> bool:
        return bool(self.line.settings.train_cv and self.tour)

    @cached_property
    def varies(self) -> bool:
        """Whether anything is left to chance."""
        return self.times_vary or self.fails or self.train_varies

    @cached_property
    def chances(self) -> str:
        """The settings on which a job's random times depend, as a key."""
        names = ("cv", "breakdowns", "mtbf", "mttr", "kit_error_rate", "kit_error_time")
        return repr([self.models, *(getattr(self.line.settings, name) for name in names)])

    @property
    def shift(self) -> int:
        return self.ticks(self.line.settings.shift_time)

    @cached_property
    def shift_cycles(self) -> int:
        """The workpieces that are played for one shift."""
        return _whole_passes(min(self.shift // self.cycle, MOST_DEFAULT_CYCLES) or 1, self.sequence)

    @property
    def covers_a_shift(self) -> bool:
        return self.cycles >= min(self.shift // self.cycle, MOST_DEFAULT_CYCLES)

    @property
    def catches_up(self) -> bool:
        """Whether the line can fall behind by chance, and make that up later."""
        return self.drift is None and self.varies

    @property
    def replications(self) -> int:
        given = self.line.settings.replications
        return given if isinstance(given, int) else REPLICATIONS if self.varies else 1


def people(worker: Workload) -> list[str]:
    if worker.workers == 1:
        return [worker.name]
    marks = [*ascii_lowercase, *(a + b for a in ascii_lowercase for b in ascii_lowercase)]
    return [worker.name + mark for mark in marks[: worker.workers]]


def _whole_passes(workpieces: int, sequence: Sequence[int]) -> int:
    return -(-workpieces // len(sequence)) * len(sequence)
