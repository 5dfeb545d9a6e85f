"""Lays a named crew out for one run of the kernel."""

import numpy as np

from cp_model.beam.arrays import LIKELY_PARTS, NEVER, Options, People
from cp_model.beam.columns import Columns
from cp_model.beam.run_settings import RunSettings
from cp_model.problem.placing import personal_limits
from cp_model.problem.problem import Array


def nobody() -> People:
    row, table, cube = (np.zeros((0,) * axes, np.int64) for axes in (1, 2, 3))
    reals, real_table = row.astype(float), table.astype(float)
    return People(
        cube,
        row,
        row,
        table,
        reals,
        row,
        0.0,
        0.0,
        0,
        table,
        row,
        row,
        row,
        row,
        cube,
        table,
        real_table,
    )


def people_of(columns: Columns, settings: RunSettings, order: Array, options: Options) -> People:
    """`order` gives the problem's number of each of the kernel's tasks."""
    problem, crew = columns.problem, columns.problem.crew
    if not crew or settings.person_prices is None:
        return nobody()
    limits = personal_limits(problem)
    extra = np.stack([crew.extra[each.quantity][:, order] for each in limits], axis=2)
    own = np.array([columns.limits.index(each) for each in limits])
    largest = options.largest.copy()
    largest[:, own] += extra.max(axis=(0, 1))
    in_time = problem.shortest + crew.extra["time"] <= problem.cycle * problem.most_workers
    extra[:, :, 0] = np.where((crew.able & in_time)[:, order], extra[:, :, 0], NEVER)
    return People(
        extra=np.ascontiguousarray(extra),
        columns=own,
        shortest=problem.shortest[order],
        by_speed=np.ascontiguousarray(np.argsort(extra[:, :, 0], axis=0, kind="stable").T),
        price=settings.person_prices,
        cheapest_first=np.argsort(settings.person_prices, kind="stable"),
        per_tick=settings.foresight / (problem.cycle * LIKELY_PARTS),
        caution=settings.caution,
        cycle=problem.cycle,
        fastest=np.zeros((problem.size, 3), np.int64),
        slower=np.zeros(problem.size, np.int64),
        likely=np.zeros(problem.size, np.int64),
        rank=np.zeros(problem.size, np.int64),
        time=options.time.copy(),
        needs=options.needs.copy(),
        largest=largest,
        gain=options.gain.copy(),
    )
