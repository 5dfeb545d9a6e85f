"""Makes a generated line a mixed one, and gives it a parts list."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random
from string import ascii_lowercase
from typing import Any

from scenarios.examples.generator import part_data, rounded
from scenarios.line.parts import Part
from scenarios.line.tasks import Task

OPTIONAL, VARYING = 0.2, 0.4  # the shares of tasks that some models skip, or do faster
WITH_VARIANTS = 0.4  # the share of a task's places that take another part for each group of models
_QUANTITIES = (1, 1, 1, 1, 2, 4)


def model_names(count: int) -> list[str]:
    """Letters, or numbers where there are too many models for those.

    >>> model_names(2), model_names(27)[-1]
    (['A', 'B'], 'M27')
    """
    return [chr(65 + index) if count <= 26 else f"M{index + 1}" for index in range(count)]


def with_models(tasks: Sequence[Task], models: Sequence[str], random: Random) -> list[Task]:
    """Gives each task a time and an energy per model. None grows, so each still fits the cycle."""

    def mixed(task: Task) -> Task:
        kind, factors = random.random(), dict.fromkeys(models, 1.0)
        others = random.sample(models, len(models) - 1)
        if kind < OPTIONAL and others:
            factors |= dict.fromkeys(others[: random.randint(1, len(others))], 0.0)
        elif kind < OPTIONAL + VARYING:
            factors |= {model: random.uniform(0.6, 1) for model in others}
        own = tuple(
            (column, model, rounded(value * Fraction(factor), 5))
            for column, value in (("time", task.time), ("energy", task.energy or Fraction(0)))
            for model, factor in factors.items()
        )
        return replace(task, time=Fraction(0), energy=None, by_model=own)

    return [mixed(task) for task in tasks]


def with_parts_list(
    tasks: Sequence[Task], count: int, most: int, models: Sequence[str], preset: str, random: Random
) -> list[Task]:
    """Spreads `count` parts, at most `most` to a task. Together they take as long as one would."""
    counts, open_tasks = [0] * len(tasks), list(range(len(tasks)))
    for _ in range(count):
        place = random.randrange(len(open_tasks))
        counts[open_tasks[place]] += 1
        if counts[open_tasks[place]] == most:
            del open_tasks[place]
    return [
        replace(task, listed_parts=_parts(task, own, models, preset, random))
        for task, own in zip(tasks, counts)
    ]


def _parts(
    task: Task, count: int, models: Sequence[str], preset: str, random: Random
) -> tuple[Part, ...]:
    having = [model for model in models if task.is_in(model)]
    places: list[list[tuple[str, ...]]] = []  # each with the models of its variants
    while left := count - sum(map(len, places)):
        variants = min(left, len(having), 4) if random.random() < WITH_VARIANTS else 1
        groups = [tuple(having[start::variants]) for start in range(variants)]
        places.append(groups if variants > 1 else [()])
    time = task.largest("time")
    rate = float((task.largest("energy") or 0) / time) if time else 2.0
    parts = []
    for number, groups in enumerate(places, 1):
        quantity = random.choice(_QUANTITIES)
        data: dict[str, Any] = {
            column: rounded(value / (quantity * len(places)), 6) if _is_effort(column) else value
            for column, value in part_data(rate, preset, random).items()
        }
        for variant, own in enumerate(groups):
            letter = ascii_lowercase[variant] if len(groups) > 1 else ""
            name = f"P{task.id}-{number}{letter}"
            parts.append(Part(name, quantity=Fraction(quantity), models=own, **data))
    return tuple(parts)


def _is_effort(column: str) -> bool:
    return column.endswith(("_time", "_energy"))


def with_sides(tasks: Sequence[Task], sides: Sequence[str], random: Random) -> list[Task]:
    """About half of the tasks can be done on one side only."""
    return [
        replace(task, sides=(random.choice(sides),)) if random.random() < 0.5 else task
        for task in tasks
    ]
