"""Plans each line of a set in a process of its own, checks the plan, and prints a table."""

import multiprocessing
import re
import resource
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec

from benchmarks.peers import dynamic, mip, plain
from benchmarks.peers.result import Result
from benchmarks.sets import SETS, Case, generated
from cp_model.annealing import cooling
from cp_model.methods.integrated import checked_plan, search
from cp_model.model.ranking import objectives_of
from cp_model.problem.budget import Budget
from cp_model.problem.scaling import problem_of
from cp_model.search.progress import Monitor
from scenarios.errors import NoPlanError
from scenarios.line.lines import Line
from scenarios.plan.checker import check

PEERS = {"cp-sat": plain.solve, "mip": mip.solve, "didppy": dynamic.solve}


@dataclass(frozen=True)
class Measured:
    """`seconds` run until the workers are proven, or else to the end."""

    workers: int | None
    bound: int
    seconds: float
    megabytes: float
    valid: bool

    def __str__(self) -> str:
        proof = "proven" if self.workers == self.bound else ""
        flag = "" if self.valid else " WRONG"
        return (
            f"{self.workers or '-':>5} {self.bound:>5} {proof:>6} "
            f"{self.seconds:6.2f} {self.megabytes:5.0f}{flag}"
        )


class _Stopwatch(Monitor):
    """Stops Kitline's usual search as soon as the number of workers is proven."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self.budget = budget

    def until_proven(self) -> None:
        while not (self.following and self.following[1].best.is_proven(0)):
            time.sleep(0.005)
        self.budget.interrupt()


def _kitline(line: Line, seconds: float, seed: int) -> Result:
    budget = Budget.start(seconds, seed=seed)
    monitor = _Stopwatch(budget)
    threading.Thread(target=monitor.until_proven, daemon=True).start()
    best = search(line, objectives_of(line), budget, monitor)
    try:
        return Result(checked_plan(line, best, budget), best.bounds[0])
    except NoPlanError:
        return Result(None, best.bounds[0])


def _measure(solver: Callable[[], Result], case: Case) -> Measured:
    start = time.perf_counter()
    plan, bound = solver()
    seconds = time.perf_counter() - start
    valid = bound <= (case.upper or bound)
    if plan:
        valid &= not check(case.line, plan) and plan.workers >= max(bound, case.lower or 0)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return Measured(plan.workers if plan else None, bound, seconds, megabytes, valid)


def _apart(solver: Callable[[], Result], case: Case, seconds: float) -> Measured:
    """A peer that overruns its limit threefold is stopped, and counts as having no plan."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(_measure, (solver, case)).get(3 * seconds + 5)
        except multiprocessing.TimeoutError:
            return Measured(None, 0, 3 * seconds + 5, 0, True)


def compile_kernels() -> None:
    """Waits for the machine code, so that no line is timed without it."""
    cooling.CACHE.for_search(Budget.start(0, repeatable=True))
    warm_up = next(generated((50,))).line
    search(warm_up, objectives_of(warm_up), Budget.start(0.01, repeatable=True), Monitor())


def main(name: str, only: str, seconds: float | None, seed: int, peers: list[str] | None) -> bool:
    limit, cases = SETS[name]
    chosen = seconds
    compile_kernels()
    columns: dict[str, list[Measured]] = {}
    done: list[Case] = []
    for case in (case for case in cases() if re.search(only, case.name)):
        seconds = chosen or (10 if len(case.line.tasks) <= 100 and limit == 30 else limit)
        row = {"kitline": _apart(partial(_kitline, case.line, seconds, seed), case, seconds)}
        most = (row["kitline"].workers or len(case.line.tasks)) + 2
        for peer in () if peers is None or name == "rules" else peers or PEERS:
            if peer != "didppy" or (problem_of(case.line).is_classic and find_spec("didppy")):
                row[peer] = _apart(partial(PEERS[peer], case.line, seconds, most), case, seconds)
        if not done:
            print(" " * 40, *(f"| {solver:<31}" for solver in row))
            print(
                f"{'line':<22} lower upper   BBR", *["|  crew bound  proof      s    MB"] * len(row)
            )
        references = (f"{value or '-':>5}" for value in (case.lower, case.upper, case.rival))
        print(f"{case.name:<22}", *references, *(f"| {cell}" for cell in row.values()), flush=True)
        done.append(case)
        for solver, cell in row.items():
            columns.setdefault(solver, []).append(cell)
    for solver, cells in columns.items():
        print(f"{solver}: {_totals(done, cells)}")
    return all(cell.valid for cells in columns.values() for cell in cells)


def _totals(cases: list[Case], cells: list[Measured]) -> str:
    planned = [(case, cell.workers) for case, cell in zip(cases, cells) if cell.workers]
    rivalled = [(case.rival, workers) for case, workers in planned if case.rival]
    text = (
        f"{len(planned)} of {len(cells)} planned, "
        f"{sum(cell.workers == cell.bound for cell in cells)} proven, "
        f"{sum(workers for _, workers in planned)} workers, "
        f"bounds {sum(cell.bound for cell in cells if cell.workers)}, "
        f"reference {sum(case.upper or 0 for case, _ in planned)}, "
        f"{sum(workers > (case.upper or workers) for case, workers in planned)} above it, "
        f"{sum(cell.seconds for cell in cells):.1f} s, "
        f"{max(cell.megabytes for cell in cells):.0f} MB at most"
    )
    if rivalled:
        theirs, ours = map(sum, zip(*rivalled))
        text += f"; {ours} against BBR's {theirs} on the {len(rivalled)} lines that it has"
    return text
