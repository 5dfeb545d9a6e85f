"""Shares threads among searchers that work in steps."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass


@dataclass(eq=False)
class Searcher:
    """Each step yields the work that it took. Searchers get work in proportion to their weights."""

    steps: Iterator[float]
    weight: float = 1.0
    work: float = 0.0


def run_searchers(searchers: Sequence[Searcher], threads: int, go_on: Callable[[], bool]) -> None:
    """On one thread the order of the steps depends on counted work alone, so it repeats."""
    waiting, lock = list(searchers), threading.Lock()
    errors: list[BaseException] = []

    def serve() -> None:
        try:
            while go_on() and not errors:
                with lock:
                    if not waiting:
                        return
                    searcher = min(waiting, key=lambda searcher: searcher.work / searcher.weight)
                    waiting.remove(searcher)
                if (work := next(searcher.steps, None)) is not None:
                    searcher.work += work
                    with lock:
                        waiting.append(searcher)
        except BaseException as error:
            errors.append(error)

    helpers = [threading.Thread(target=serve, daemon=True) for _ in searchers[1:threads]]
    for helper in helpers:
        helper.start()
    serve()
    for helper in helpers:
        helper.join()
    if errors:
        raise errors[0]
