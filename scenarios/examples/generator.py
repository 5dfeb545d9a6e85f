"""Seeded random lines, calibrated as in section 4.5 of Battini et al. (2017)."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import sqrt
from random import Random
from typing import Any

from scenarios.line.tasks import Task

PRESETS = {"light": 0.8, "paper": 1.0, "heavy": 1.6}  # factors on all energy rates
ASSEMBLY_RATES, SUPERMARKET_RATES = (2.38, 2.25), (3.32, 2.75)  # mean and mode, kcal/min
PART_SHARES = (0.61, 0.74)
LONGEST_TASK = Fraction(4, 5)  # minutes; with its picking, every task fits a cycle of 1
_LONGEST_PICK = 0.20
_RATE_RANGE = (1.8, 8.0)
_CONTAINERS = (Fraction("0.24"), Fraction("0.48"), Fraction("0.96"), Fraction("0.96"))  # m²


def random_tasks(count: int, order_strength: float, random: Random) -> list[Task]:
    """Tasks without parts. Their times are skewed like the pump's, with a mean near 0.14 min."""
    predecessors = _random_graph(count, order_strength, random)
    return [
        Task(
            str(task + 1),
            rounded(min(max(random.lognormvariate(-2.2, 0.7), 0.02), float(LONGEST_TASK))),
            predecessors=tuple(str(earlier + 1) for earlier in sorted(predecessors[task])),
        )
        for task in range(count)
    ]


def rescaled(tasks: Sequence[Task], cycle_time: Fraction | None) -> list[Task]:
    """A benchmark's unitless times as minutes: its cycle, or its longest task, becomes 0.8."""
    longest = max(cycle_time or 0, *(task.time for task in tasks)) or 1
    return [
        Task(t.id, rounded(t.time / longest * LONGEST_TASK, 5), t.name, t.predecessors)
        for t in tasks
    ]


def with_parts(
    tasks: Sequence[Task], preset: str, random: Random, own_parts: bool = True
) -> list[Task]:
    """Gives all tasks an energy and, with `own_parts`, 61 to 74% of them a part."""
    count = len(tasks)
    fitting = [n for n in range(count + 1) if PART_SHARES[0] <= n / count <= PART_SHARES[1]]
    having = set(random.sample(range(count), random.choice(fitting or [round(0.67 * count)])))
    equipped = []
    for index, task in enumerate(tasks):
        rate = PRESETS[preset] * _rate(*ASSEMBLY_RATES, random)
        rate = min(rate, 1.84 + 2.43 / float(task.time + _LONGEST_PICK))  # work and rest fit too
        task = replace(task, energy=rounded(rate * task.time, 4))
        has_part = own_parts and index in having
        equipped.append(replace(task, **part_data(rate, preset, random)) if has_part else task)
    return equipped


def part_data(rate: float, preset: str, random: Random) -> dict[str, Any]:
    """The columns of one part, for a task of this many kcal/min."""
    from_container = rounded(random.uniform(0.10, _LONGEST_PICK))
    from_kit = rounded(random.uniform(0.03, 0.07))
    into_kit = rounded(random.uniform(0.08, 0.16))
    container = random.choice(_CONTAINERS)
    return {
        "weight": rounded(PRESETS[preset] ** 3 * random.lognormvariate(-2.5, 1.2)),
        "container_pick_time": from_container,
        "kit_pick_time": from_kit,
        "supermarket_time": into_kit,
        "container_pick_energy": rounded(rate * from_container),
        "kit_pick_energy": rounded(rate * from_kit),
        "supermarket_energy": rounded(
            PRESETS[preset] * _rate(*SUPERMARKET_RATES, random) * into_kit
        ),
        "container_area": container,
        "bin_area": container / 2,
    }


def _rate(mean: float, mode: float, random: Random) -> float:
    """A draw from the beta distribution that has this mean and this mode."""
    low, high = _RATE_RANGE
    mean, mode = ((value - low) / (high - low) for value in (mean, mode))
    total = (1 - 2 * mode) / (mean - mode)
    return low + (high - low) * random.betavariate(mean * total, (1 - mean) * total)


def rounded(number: float | Fraction, decimals: int = 3) -> Fraction:
    return Fraction(round(number * 10**decimals), 10**decimals)


def _random_graph(count: int, order_strength: float, random: Random) -> list[set[int]]:
    """Each task's predecessors, for about this order strength: the share of pairs with an order.

    Random edges are listed, and last those that join all tasks into one chain. Bisection finds how
    many of them to take.
    """
    ranked = []
    for task in range(1, count):
        for turn in range(3):
            distance = 1 + int(random.expovariate(1 / sqrt(count)))
            if distance <= task:
                ranked.append((random.random() + turn / 2, task - distance, task))
        ranked.append((1 + 2 * random.random(), task - 1, task))
    edges = [(earlier, task) for _, earlier, task in sorted(ranked)]
    wanted = order_strength * count * (count - 1) / 2
    low, high = 0, len(edges)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _closure(count, edges[:middle])[0] < wanted else (low, middle)
    options = [_closure(count, edges[:taken]) for taken in (low, high)]
    return min(options, key=lambda option: abs(option[0] - wanted))[1]


def _closure(count: int, edges: list[tuple[int, int]]) -> tuple[int, list[set[int]]]:
    """The number of ordered pairs, and the predecessors that are not implied by others."""
    predecessors: list[set[int]] = [set() for _ in range(count)]
    for earlier, task in edges:
        predecessors[task].add(earlier)
    ancestors: list[int] = []
    for direct in predecessors:
        bits = 0
        for earlier in sorted(direct, reverse=True):
            if bits >> earlier & 1:
                direct.remove(earlier)
            bits |= ancestors[earlier] | 1 << earlier
        ancestors.append(bits)
    return sum(bits.bit_count() for bits in ancestors), predecessors
