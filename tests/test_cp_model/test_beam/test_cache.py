"""The kernel's machine code may be missing, damaged, or have nowhere to go."""

import shutil
from types import SimpleNamespace

import pytest

import kitline
from cp_model.beam import kernels
from cp_model.beam.kernels import Kernel
from cp_model.compiling import cache
from cp_model.problem.budget import Budget


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """An empty cache, whose compiling is only noted."""
    own = cache.Cache("beam", kernels.CACHE.modules)
    own.started = []
    monkeypatch.setattr(kernels, "CACHE", own)
    monkeypatch.setattr(cache, "_roots", lambda: [tmp_path / "file" / "x", tmp_path / "cache"])
    monkeypatch.setattr(cache, "_detached", lambda package, folder: own.started.append(folder))
    (tmp_path / "file").touch()
    return own


@pytest.fixture(scope="module")
def compiled_folder():
    kitline.plan(kitline.generate(tasks=50), cycle_time=1, repeatable=True, time_limit=0.001)
    return kernels.CACHE.folder


def test_a_plan_comes_before_the_kernel_is_compiled(fresh, tmp_path):
    frame = kitline.generate(tasks=60, seed=1)
    result = kitline.plan(frame, cycle_time=1, time_limit=0.3)
    assert kitline.check(frame, plan=result).valid
    assert fresh.function is None and fresh.started == [fresh.folder]
    assert fresh.folder.parent == tmp_path / "cache"  # the first place cannot be written


def test_a_sound_cache_is_loaded(compiled_folder, fresh):
    shutil.copytree(compiled_folder, fresh.folder, dirs_exist_ok=True)
    assert fresh.get() and not fresh.started


@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_damaged_cache_is_compiled_anew(compiled_folder, fresh, kind):
    shutil.copytree(compiled_folder, fresh.folder, dirs_exist_ok=True)
    (file,) = fresh.folder.glob(f"*/*.{kind}")
    file.write_bytes(file.read_bytes()[:-200] + bytes(200))
    assert fresh.get() is None and fresh.started == [fresh.folder]


def test_with_no_folder_it_compiles_in_memory(fresh, monkeypatch):
    monkeypatch.setattr(cache, "_roots", list)
    monkeypatch.setattr("cp_model.beam.compiled.build", lambda folder: lambda *arguments: 7)
    assert Kernel(Budget.start(9, repeatable=True)).expand() == 7


def test_each_processor_has_its_own_folder(fresh, monkeypatch):
    here, again = fresh.folder, cache.Cache("beam", fresh.modules).folder
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    assert cache.Cache("beam", fresh.modules).folder != here == again


def test_windows_passes_over_a_folder_whose_files_would_be_too_long(fresh, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_roots", lambda: [tmp_path / ("deep" * 30), tmp_path])
    monkeypatch.setattr(cache, "sys", SimpleNamespace(platform="win32", version=""))
    assert fresh.folder.parent == tmp_path


def test_numbas_names_fit_into_the_room_that_is_left_on_windows(compiled_folder):
    (file,) = compiled_folder.glob("*/*.nbc")
    added = len(f"{file}.tmp.{16 * 'f'}") - len(str(compiled_folder))  # while numba writes it
    assert cache._LONGEST_WINDOWS_FOLDER + added < 260
