"""Runs independent jobs here, on local processes or on a Dask cluster, through one executor."""

import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from contextlib import contextmanager
from typing import TypeVar

from cp_model.problem.budget import all_cores
from scenarios.errors import InputError

Result = TypeVar("Result")
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def run_all(
    jobs: Sequence[Callable[[], Result]], processes: int | None, scheduler: str | None = None
) -> Iterator[tuple[int, Result | Exception]]:
    """Yields each job's index and its result or error, as it ends. A job uses one core."""
    processes = min(processes or all_cores(), all_cores(), len(jobs))
    if not jobs or (processes == 1 and not scheduler):
        for index, job in enumerate(jobs):
            yield index, _attempt(job)
        return
    crashed = []
    with _cluster(scheduler) if scheduler else _local(processes) as executor:
        futures = {executor.submit(job): index for index, job in enumerate(jobs)}
        for future in as_completed(futures):
            result = _attempt(future.result)
            if isinstance(result, BrokenExecutor):
                crashed.append(futures[future])
            else:
                yield futures[future], result
    # A process that dies takes its whole pool along. Alone, only the guilty job fails again.
    for index in sorted(crashed):
        with _local(1) as executor:
            yield index, _attempt(executor.submit(jobs[index]).result)


def _attempt(job: Callable[[], Result]) -> Result | Exception:
    try:
        return job()
    except Exception as error:
        return error


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _local(processes: int) -> Iterator[Executor]:
    """loky, unlike multiprocessing, does not run the user's script again in every process."""
    from loky import ProcessPoolExecutor

    executor = ProcessPoolExecutor(
        processes, initializer=_leave_interrupts_to_the_parent, env=_ONE_THREAD
    )
    try:
        yield executor
    finally:
        executor.shutdown(kill_workers=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "scheduler: it needs Dask; install Kitline with its [dask] extra."
        ) from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: no Dask scheduler answers at {address}: {error}.") from None
    with client:
        yield client.get_executor(pure=False)
