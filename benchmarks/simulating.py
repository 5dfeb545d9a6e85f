"""What the simulation costs, in bare SimPy timeouts."""

import tempfile
import time
from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path

import simpy

import kitline
from benchmarks.commands import KITLINE, timed
from benchmarks.sets import SHARED


def _fastest(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(3))


def _timeouts(count: int) -> None:
    env = simpy.Environment()

    def ticking() -> Generator[simpy.Event, None, None]:
        for _ in range(count):
            yield env.timeout(1)

    env.process(ticking())
    env.run()


def main() -> None:
    plan = kitline.plan("pump")
    bare = _fastest(lambda: _timeouts(500_000)) / 500_000
    print(f"one bare timeout: {bare * 1e6:.2f} µs")
    for cycles in (2000, 20_000):
        simulate = partial(kitline.simulate, "pump", plan=plan, cv=0.1, travel_time=1)
        seconds = _fastest(partial(simulate, cycles=cycles, replications=1))
        each = seconds / cycles / plan.workers
        print(f"{cycles} cycles: {seconds:.2f} s, {each / bare:.1f} timeouts per worker-cycle")
    with tempfile.TemporaryDirectory() as folder:
        plan.save(Path(folder, "plan.json"))
        flags = ["--cycles", 100_000, "--cv", 0.1, "--replications", 1]
        seconds, megabytes, _ = timed(
            KITLINE, "simulate", "pump", "--plan", f"{folder}/plan.json", *flags
        )
    print(f"100,000 cycles: {seconds:.1f} s, {megabytes:.0f} MB")


def unpaced() -> None:
    """A whole command on 1,000 sewing tasks, with parallel workers and buffers."""
    table = SHARED / "planted" / "sewing-1000.csv"
    if not table.exists():
        raise SystemExit("This set needs the shared files.")
    with tempfile.TemporaryDirectory() as folder:
        plan = kitline.plan(table, cycle_time=0.5, max_parallel=3, time_limit=2)
        plan.save(saved := Path(folder, "plan.json"))
        flags = ["--max-parallel", 3, "--buffer", 2, "--cv", 0.1, "--replications", 1]
        seconds, megabytes, _ = timed(KITLINE, "simulate", table, "--plan", saved, *flags)
    print(f"{plan.workers} workers, one shift: {seconds:.1f} s, {megabytes:.0f} MB")
