"""Shares threads among jobs that work in steps."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass


@dataclass(eq=False)
class Job:
    """Each step yields the work that it took. Jobs get work in proportion to their weights."""

    steps: Iterator[float]
    weight: float = 1.0
    work: float = 0.0


def run_jobs(jobs: Sequence[Job], threads: int, go_on: Callable[[], bool]) -> None:
    """On one thread the order of the steps depends on counted work alone, so it repeats."""
    waiting, lock = list(jobs), threading.Lock()
    errors: list[BaseException] = []

    def serve() -> None:
        try:
            while go_on() and not errors:
                with lock:
                    if not waiting:
                        return
                    job = min(waiting, key=lambda job: job.work / job.weight)
                    waiting.remove(job)
                if (work := next(job.steps, None)) is not None:
                    job.work += work
                    with lock:
                        waiting.append(job)
        except BaseException as error:
            errors.append(error)

    helpers = [threading.Thread(target=serve, daemon=True) for _ in jobs[1:threads]]
    for helper in helpers:
        helper.start()
    serve()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
