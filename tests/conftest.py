import os
import re
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import kitline
from kitline._cli.app import app
from kitline._trials import trying
from kitline._trials.clock import Clock
from kitline._trials.trying import with_tried_advice


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--slow"):
        return
    for item in items:
        starts_a_program = {"browser", "soffice"} & set(getattr(item, "fixturenames", ()))
        if item.get_closest_marker("slow") or starts_a_program:
            item.add_marker(pytest.mark.skip(reason="it is slow; --slow runs it"))


@pytest.fixture(autouse=True)
def own_folders(tmp_path_factory, monkeypatch):
    for name in ("XDG_CACHE_HOME", "XDG_STATE_HOME"):
        monkeypatch.setenv(name, str(tmp_path_factory.mktemp("user")))


@pytest.fixture(autouse=True, scope="session")
def no_trials():
    """Trying advice takes seconds, so only the tests that ask for `trials` do."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(trying, "with_tried_advice", lambda findings: findings)
        yield


@pytest.fixture
def trials(monkeypatch):
    """They count work here, so that a busy machine cuts none of them short."""

    def counting_clock(findings):
        clock = Clock(findings)
        clock.counts_work = True
        return clock

    monkeypatch.setattr(trying, "Clock", counting_clock)
    monkeypatch.setattr(trying, "with_tried_advice", with_tried_advice)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs a command in an empty folder. An internal error fails the test, with its traceback."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        result = CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False)
        if result.exit_code == 70:
            file = re.search(r"bug report are in (.*\.txt)", result.output)
            pytest.fail(Path(file[1]).read_text("utf-8") if file else result.output)
        return result

    return run


@pytest.fixture(scope="session")
def pump_run():
    return kitline.run("pump")


def program(*names):
    """The path of a program that a test needs. CI installs them all, so nothing skips there."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not on the PATH")
    return found


@pytest.fixture(scope="session")
def soffice():
    return program("soffice", "libreoffice")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
