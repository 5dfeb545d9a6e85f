"""Made-up rows of the table of limits reach the board, the workbook and the parts' reasons."""

import subprocess
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect

import kitline
from kitline._board.desk import Desk
from kitline._board.judged import Judged
from kitline._board.targets import targets
from scenarios.line import limits
from scenarios.line.limits import LINE, STATION, Limit, Term, for_every_worker
from tests.test_kitline.test_board.boards import Board, served

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# Strain is twice model A's energy: 8 at station 1, 4 at station 2, and 2 for the operator.
# Boxes are the containers' floor and one for each rack: 2 + 1.
TASKS = """task,time,energy,container_pick_time,kit_pick_time,supermarket_time,container_pick_energy,supermarket_energy,container_area,station,feeding
a,1,3,1,1,1,1,5,2,1,direct
b,1,1,1,1,1,4,1,1,2,kit
c,1,1,,,,,,,2,
"""  # noqa: E501
SETTINGS = {"cycle_time": "20", "mix": "A=1,B=1"}


def made_up(settings):
    """No cell holds the field `energies`, so the workbook has no formula of its own for it."""
    terms = (Term("energies", Fraction(2), entry=0),)
    yield from for_every_worker(
        Limit("strain", "strain", "strain", "points", STATION, terms, per_worker=Fraction(9))
    )
    yield Limit(
        *("boxes", "boxes", "load on the train", "boxes", LINE, (Term("area"),)),
        fixed=(Fraction(7, 2),),
        per_rack=Fraction(1),
    )


@pytest.fixture
def source(monkeypatch, tmp_path):
    monkeypatch.setattr(limits, "TABLE", [*limits.TABLE, made_up])
    (tmp_path / "tasks.csv").write_text(TASKS)
    return tmp_path / "tasks.csv"


def test_it_gets_a_column_and_gives_reasons(source):
    result = kitline.check(source, **SETTINGS)
    assert result.valid and list(result.workloads.strain) == [8, 4, 2]
    assert list(result.parts.reason) == [
        "no operator has room for more strain for it",
        "too much strain with a container: 12 of 9 points",
    ]


def test_it_gets_its_gauge_and_its_targets(source, tmp_path):
    line = Board(Desk(tmp_path / "state"), source, **SETTINGS).line
    assert [gauge["label"] for gauge in line["gauges"]] == ["energy", "floor", "strain"]
    readings = [station["gauges"]["strain"] for station in line["stations"]]
    assert [(own["used"], own["room"]) for own in readings] == [(8, 9), (4, 9)]
    found = kitline.check(source, **SETTINGS)._found.lines[0]
    first, new = targets(Judged(found.line, found.plan), "c", ())
    assert first == (1, "full", ["station 1 needs 10 points of strain; the limit is 9"])
    assert new.verdict == "fits"


def test_the_page_draws_it(source, browser, tmp_path):
    view = Board(Desk(tmp_path / "view"), source, **SETTINGS).line

    def with_the_rows(route):
        """The server is a process of its own, whose table lacks them."""
        answer = route.fetch()
        route.fulfill(response=answer, json=replaced(answer.json()))

    def replaced(answer):
        if isinstance(answer, dict) and "takt" in answer:
            return view
        if isinstance(answer, dict):
            return {key: replaced(value) for key, value in answer.items()}
        return [replaced(item) for item in answer] if isinstance(answer, list) else answer

    flags = "--cycle-time", 20, "--mix", SETTINGS["mix"]
    with served(tmp_path / "state", source, *flags) as address, browser.new_page() as page:
        page.route("**/boards/*", with_the_rows)
        page.goto(address)
        expect(page.get_by_title("Strain: 8 of 9 points")).to_be_visible(timeout=60_000)
        expect(page.locator("#supermarket")).to_contain_text("Load on the train: 3 of 3.5 boxes.")
        expect(page.locator("#supermarket .operator").first).to_contain_text("2 points")
        page.get_by_role("button", name="Station 2", exact=True).click()
        expect(page.get_by_text("4 of 9 points")).to_be_visible()


def test_it_gets_formulas_that_follow_an_edit(source, soffice, tmp_path):
    def seen(path):
        sheets = pd.read_excel(path, ["workers", "yamazumi"], engine="calamine")
        counts = dict(sheets["yamazumi"].iloc[:, :2].to_numpy().tolist())
        faults = [counts[x] for x in counts if str(x).startswith(("Overloaded", "Supermarket"))]
        return list(sheets["workers"].strain.dropna()), faults

    kitline.check(source, **SETTINGS).save(path := tmp_path / "p.xlsx")
    assert seen(path) == ([8, 4, 2], [0, 0])
    book = openpyxl.load_workbook(path)
    column = {cell.value: cell.column for cell in book["tasks"][1]}
    book["tasks"].cell(2, column["feeding"], "kit")
    book["tasks"].cell(2, column["operator"], 1)
    book["tasks"].cell(4, column["station"], 1)
    book.save(tmp_path / "kits.xlsx")
    book = openpyxl.load_workbook(path)
    book["tasks"].cell(3, column["station"], 1)
    book["tasks"].cell(2, column["container_area"], 3)
    book.save(tmp_path / "boxes.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "new"]
    edited = [tmp_path / "kits.xlsx", tmp_path / "boxes.xlsx"]
    subprocess.run([soffice, profile, *convert, *edited], check=True, timeout=300)
    assert seen(tmp_path / "new/kits.xlsx") == ([8, 2, 12], [1, 0])
    assert seen(tmp_path / "new/boxes.xlsx") == ([10, 2, 2], [1, 1])
    strain = next(cell.column_letter for cell in book["workers"][1] if cell.value == "strain")
    assert any(str(x.sqref).startswith(strain) for x in book["workers"].conditional_formatting)
