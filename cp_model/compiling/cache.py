"""Keeps a kernel's machine code between runs, and has it compiled without anybody waiting.

A process of its own compiles, once. It may finish after the command that started it, or a user with
short time limits would never get the fast kernel. It leaves a checksum, and a cache that does not
match it is never loaded, since damaged machine code can crash Python.
"""

import hashlib
import logging
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from cp_model.compiling.failure import without_numba
from cp_model.problem.budget import Budget
from scenarios.files.output import user_folder

Compiled = Callable[..., int]

SLOWNESS = 200  # of a kernel in plain Python, against its machine code
_CHECKSUM, _CLAIM = "checksum", "compiling"
_SECONDS_BETWEEN_LOOKS = 0.2
_ABANDONED = 10  # seconds after which a claim that nobody renews is void
# Windows takes paths of 259 characters, and numba adds a folder and a file of about 105.
_LONGEST_WINDOWS_FOLDER = 259 - 115

_WANTED: "set[Cache]" = set()
_FAILED = threading.Event()  # numba does not work here, so no kernel is tried again


class Cache:
    """One kernel's machine code. `package.compiled.build` makes it from these `modules`."""

    def __init__(self, package: str, modules: tuple[str, ...]) -> None:
        self.package, self.modules = package, modules
        self.function: Compiled | None = None
        self.process: subprocess.Popen[bytes] | None = None
        self._thread: threading.Thread | None = None
        self.next_look = 0.0
        self._lock = threading.Lock()

    @cached_property
    def folder(self) -> Path | None:
        """Where the machine code is kept. The name is a digest of all that it depends on."""
        try:
            facts = [sys.version, version("numba"), platform.machine(), *_processor()]
        except (ImportError, OSError):  # compiling in memory will fail too, and say why
            return None
        package = Path(__file__).parents[1].joinpath(*self.package.split("."))
        sources = [package / f"{module}.py" for module in (*self.modules, "compiled")]
        sources.append(Path(__file__).with_name("machine_code.py"))
        facts += [f"{source} {source.stat().st_mtime_ns}" for source in sources]
        name = f"kernel-{hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"
        return next((root / name for root in _roots() if _is_usable(root / name)), None)

    def get(self) -> Compiled | None:
        """None while it is being compiled, and for good if numba does not work."""
        if numba_has_failed():
            return self.function
        _WANTED.add(self)
        with self._lock:
            if not (self.function or self._thread) and time.monotonic() >= self.next_look:
                failed = self.process is not None and self.process.poll() is not None
                self.function = self._load()
                if not self.function and (failed or not self._have_compiled()):
                    self._thread = threading.Thread(target=self._compile_here, daemon=True)
                    self._thread.start()
                self.next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
            return self.function

    def for_search(self, budget: Budget) -> Compiled | None:
        """Like `get`, but a repeatable search waits: it must not depend on when the code comes."""
        while not self.get() and budget.repeatable and not budget.interrupted:
            if numba_has_failed():
                break
            time.sleep(_SECONDS_BETWEEN_LOOKS / 2)
        return self.function

    def stop(self) -> None:
        self.next_look = time.monotonic() + _ABANDONED  # the search that is ending starts no other
        if (process := self.process) and process.poll() is None and self.folder:
            process.kill()
            process.wait()
            self.process = None
            (self.folder / _CLAIM).unlink()

    def _load(self) -> Compiled | None:
        if not (folder := self.folder):
            return None
        with suppress(Exception):  # whatever is wrong with it, compiling again puts it right
            if (folder / _CHECKSUM).read_text() == _checksum(folder):
                from cp_model.compiling.machine_code import only_loading

                with only_loading():
                    return _build(self.package, folder)
        return None

    def _have_compiled(self) -> bool:
        """Starts a compiling process unless one is at work. False if none can be started."""
        if not (folder := self.folder) or getattr(sys, "frozen", False):
            return False
        if self.process:
            return True
        claim = folder / _CLAIM
        try:
            with suppress(FileNotFoundError):
                if abs(time.time() - claim.stat().st_mtime) < _ABANDONED:
                    return True
            folder.mkdir(parents=True, exist_ok=True)
            claim.touch()
            self.process = _detached(self.package, folder)
        except OSError:
            return False
        return True

    def _compile_here(self) -> None:
        try:
            self.function = _build(self.package, None)
        except Exception as error:
            if not numba_has_failed():
                logging.getLogger("kitline").warning("Warning: %s", without_numba(error))
            _FAILED.set()


def numba_has_failed() -> bool:
    return _FAILED.is_set()


def stop_compiling() -> None:
    for cache in list(_WANTED):
        with suppress(OSError):
            cache.stop()


def _build(package: str, folder: Path | None) -> Compiled:
    function: Compiled = import_module(f"cp_model.{package}.compiled").build(folder)
    return function


def _processor() -> list[str]:
    """The processor as numba sees it, so that machines can share a cache and keep their own."""
    llvm = import_module("llvmlite.binding")
    facts = [llvm.get_process_triple(), llvm.get_host_cpu_name()]
    with suppress(RuntimeError):  # LLVM cannot list them on every system
        facts.append(llvm.get_host_cpu_features().flatten())
    overrides = ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX")
    return facts + [os.environ.get(name, "") for name in overrides]


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute() / "kitline"
    yield Path(__file__).with_name("__pycache__")
    if (own := user_folder("cache")).is_absolute():  # there may be no home
        yield own
    with suppress(OSError):  # others can write to the temporary folder, so ours must be ours alone
        user = os.getuid() if hasattr(os, "getuid") else None
        private = Path(tempfile.gettempdir(), f"kitline-{user}")
        private.mkdir(mode=0o700, exist_ok=True)
        status = private.lstat()
        if user is None or (status.st_uid == user and not status.st_mode & 0o022):
            yield private


def _is_usable(folder: Path) -> bool:
    too_long = sys.platform == "win32" and len(str(folder)) > _LONGEST_WINDOWS_FOLDER
    return not too_long and _is_writable(folder)


def _is_writable(folder: Path) -> bool:
    """Tries it once. numba's own test can go on for hours on Windows (numba issue 8755)."""
    probe = folder / f"probe-{os.getpid()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _checksum(folder: Path) -> str:
    digest = hashlib.sha256()
    for file in sorted(folder.glob("*/*.nb[ic]")):
        digest.update(file.name.encode() + file.read_bytes())
    return digest.hexdigest()


def _detached(package: str, folder: Path) -> "subprocess.Popen[bytes]":
    path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    nowhere = subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, package, str(folder)],
        stdin=nowhere,
        stdout=nowhere,
        stderr=nowhere,
        cwd=Path(__file__).anchor,  # so that it holds on to no folder of the user's
        env=os.environ | {"PYTHONPATH": path},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _compile_into(package: str, folder: Path) -> None:
    finished = threading.Event()

    def renew_claim() -> None:
        while not finished.wait(_ABANDONED / 5):
            with suppress(OSError):
                os.utime(folder / _CLAIM)

    threading.Thread(target=renew_claim, daemon=True).start()
    try:
        import_module("numba")  # if it cannot be loaded, the cache is not at fault and stays
        (folder / _CHECKSUM).unlink(missing_ok=True)
        for stale in folder.glob("*/"):
            shutil.rmtree(stale, ignore_errors=True)
        _build(package, folder)
        (folder / _CHECKSUM).write_text(_checksum(folder))
    finally:
        finished.set()
        (folder / _CLAIM).unlink(missing_ok=True)


if __name__ == "__main__":
    _compile_into(sys.argv[1], Path(sys.argv[2]))
