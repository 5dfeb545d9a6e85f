"""Runs independent jobs here, on local processes or on a Dask cluster, through one executor."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from cp_model.problem.budget import all_cores
from scenarios.errors import InputError

Result = TypeVar("Result")
Watch = Callable[[], None]  # raises if waiting has become pointless
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PATIENCE = 10.0  # seconds, for a scheduler that is silent or has no worker
_TICK = 0.5  # seconds between two looks at the cluster, or at the parent process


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
    with _cluster(scheduler) if scheduler else _local(processes) as (executor, watch):
        futures = {executor.submit(job): index for index, job in enumerate(jobs)}
        for future in _as_completed(list(futures), watch):
            result = _attempt(future.result)
            if isinstance(result, BrokenExecutor):
                crashed.append(futures[future])
            else:
                yield futures[future], result
    # A process that dies takes its whole pool along. So each lost job is run again alone.
    for index in sorted(crashed):
        with _local(1) as (executor, _):
            yield index, _attempt(executor.submit(jobs[index]).result)


def _attempt(job: Callable[[], Result]) -> Result | Exception:
    try:
        return job()
    except Exception as error:
        return error


def _as_completed(futures: list[Future[Any]], watch: Watch) -> Iterator[Future[Any]]:
    """Waits in short spells: on Windows, Ctrl-C does not end an endless wait."""
    ended: SimpleQueue[Future[Any]] = SimpleQueue()
    for future in futures:
        future.add_done_callback(ended.put)
    left = len(futures)
    while left:
        try:
            future = ended.get(timeout=_TICK)
        except Empty:
            watch()
            continue
        if future.cancelled() or isinstance(future.exception(), CancelledError | OSError):
            watch()  # a lost cluster is no fault of the job
        left -= 1
        yield future


def _serve(parent: int) -> None:
    """Sets a worker process to ignore Ctrl-C, and to end when its parent has ended."""
    import psutil

    def end_with_parent() -> None:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(_TICK)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()


@contextmanager
def _local(processes: int) -> Iterator[tuple[Executor, Watch]]:
    """loky, unlike multiprocessing, does not run the user's script again in every process."""
    from loky import ProcessPoolExecutor

    executor = ProcessPoolExecutor(
        processes, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD
    )
    try:
        yield executor, lambda: None
    finally:
        executor.shutdown(kill_workers=True)  # with psutil, loky needs no pgrep for this


@contextmanager
def _cluster(address: str) -> Iterator[tuple[Executor, Watch]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "scheduler: it needs Dask; install Kitline with its [dask] extra."
        ) from None
    log = logging.getLogger("distributed")
    level = log.level
    log.setLevel(logging.CRITICAL + 1)  # it logs a traceback for what is refused here in a sentence
    try:
        try:
            client = Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"scheduler: no Dask scheduler answers at {address}: {error}."
            ) from None
        watch = _ClusterWatch(client, address)
        try:
            yield client.get_executor(pure=False), watch
        except InputError:
            raise
        except Exception:
            watch()
            raise
        finally:
            with suppress(Exception):
                client.close(timeout=2)
    finally:
        log.setLevel(level)


class _ClusterWatch:
    """Refuses a cluster that can no longer finish the jobs. Dask itself would wait for ever."""

    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.staffed_at = time.monotonic()

    def __call__(self) -> None:
        try:
            if self.client.status != "running":
                raise OSError
            workers = self.client.nthreads(callback_timeout=_PATIENCE)
        except (OSError, CancelledError, RuntimeError):
            raise InputError(
                f"scheduler: the Dask scheduler at {self.address} went away. "
                "Start it again, or leave out --scheduler."
            ) from None
        if workers:
            self.staffed_at = time.monotonic()
        elif time.monotonic() - self.staffed_at > _PATIENCE:
            raise InputError(
                f"scheduler: the Dask cluster at {self.address} has had no worker for "
                f"{_PATIENCE:g} s. Start one for each core: "
                f"dask worker {self.address} --nworkers {all_cores()} --nthreads 1"
            )
