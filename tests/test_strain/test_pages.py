"""Scores and lifts in the report and on the board."""

import pytest

import kitline
from kitline._board.desk import Desk
from tests.lines import table
from tests.test_kitline.test_board.boards import Board

pytestmark = pytest.mark.filterwarnings("ignore")
TASKS = """task,time [s],predecessors,station,score_back,weight,container_pick_time [s]
    a,20,,1,14,8,4
    b,20,a,2,30,1,4"""
SETTINGS = {"cycle_time": "60", "max_score": "back=25", "lifting": "true"}


def test_the_report_draws_the_heat_map(browser, tmp_path):
    kitline.check(table(TASKS), **SETTINGS).save(tmp_path / "r.html")
    page = browser.new_page()
    page.goto((tmp_path / "r.html").as_uri())
    page.wait_for_selector("body[data-ready]")
    assert page.locator("[data-chart=scores] .heatmap-label").all_text_contents() == ["14", "30"]
    assert page.get_by_role("cell", name="1.27", exact=True).count() == 2  # alone, and composite
    page.close()


def test_the_board_has_gauges_and_marks_heavy_lifts(tmp_path):
    table(TASKS).to_csv(tmp_path / "t.csv", index=False)
    line = Board(Desk(tmp_path / "state"), tmp_path / "t.csv", **SETTINGS).line
    assert [own["gauges"]["score:back"]["used"] for own in line["stations"]] == [14, 30]
    heavy, light = (task["heavy"] for task in line["tasks"])
    assert "at index 1.27" in heavy and not light
