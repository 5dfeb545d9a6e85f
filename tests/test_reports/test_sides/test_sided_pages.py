import pandas as pd
import pytest

import kitline
from tests.test_reports.sided import LINE, SIDES, checked, page_text, rebalanced

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SAME_PLACES = {k: k for k in range(1, 5)}


def bars_of(figure):
    return {bar.name: list(zip(bar.base, bar.x)) for bar in figure.data if bar.type == "bar"}


def test_the_gantt_chart_has_a_row_per_worker_and_marks_each_wait():
    figure = checked().figures()["gantt"]
    assert bars_of(figure) == {
        "task": [(0, 2), (6, 3), (0, 6), (6, 2), (0, 5)],
        "wait for a colleague": [(2, 4)],
    }
    assert figure.data[1].text == ("for c at 1R",)
    assert [label.strip() for label in figure.layout.yaxis.ticktext] == ["1L", "1R", "2R"]
    assert [shape.type for shape in figure.layout.shapes] == ["rect", "rect", "line"]
    assert bars_of(checked(cycle_time=8.5).figures()["gantt"])["task that ends late"] == [(6, 3)]


def test_the_yamazumi_shows_a_wait_where_it_happens():
    bars = bars_of(checked().figures()["workload"])
    assert bars["wait for a colleague"] == [(2, 4)] and bars["task"][1] == (6, 3)


def test_a_large_mix_has_charts_for_the_models_that_end_latest(monkeypatch):
    text = "task,time:A,time:B,time:C,predecessors,station\na,1,1,1,b,1L\nb,5,2,7,,1R"

    def charts():
        return [name for name in checked(text, mix="A=1,B=1,C=1").figures() if "gantt" in name]

    assert charts() == ["gantt:A", "gantt:B", "gantt:C"]
    monkeypatch.setattr("reports.pages.gantt_charts._MOST_BARS", 4)
    assert charts() == ["gantt:A", "gantt:C"]


def test_a_long_line_has_an_overview_without_gaps_and_gantt_charts_by_stretch():
    line = pd.DataFrame({"task": range(45), "time": 8, "station": [f"{k}R" for k in range(1, 46)]})
    figures = kitline.check(line, order="rows", **SIDES).figures()
    assert list(figures["overview"].data[0].x) == list(range(1, 46))
    bars = {name: len(own.data[0].x) for name, own in figures.items() if "gantt" in name}
    assert bars == {"gantt:1-14": 14, "gantt:15-28": 14, "gantt:29-42": 14, "gantt:43-45": 3}


def test_a_sheet_gives_the_starts_and_both_ends_of_a_handover():
    text = page_text(checked())
    assert "a Hang door 0 2 Wait for 1R to end task c (Press pin) 4 b Fit seal 6 3" in text
    assert "c Press pin 0 6 1L waits for this, to start task b d Clip trim 6 2" in text
    assert "2L" not in text and "empty" not in text


def test_a_sheet_names_a_colleague_who_is_in_time_too():
    text = page_text(checked(LINE.replace("Hang door,2", "Hang door,7")))
    assert "If need be, wait for 1R to end task c (Press pin) – b Fit seal 7 3" in text


def test_a_colleague_whose_starts_change_gets_a_new_sheet():
    line = LINE.replace("Fit seal,3", "Fit seal,2")
    result = rebalanced("ab", "dc", "", "e", today_of=SAME_PLACES, text=line)
    text = page_text(result, "handover")
    assert "1L the same work, with other starts or waits" in text
    assert "1R another order of work" in text and "2R no change" in text
    assert "Wait for 1R to end task c (Press pin) 6.0 b Fit seal 8.0 2.0" in text
    assert text.count("New station sheet") == 2


def test_the_handover_calls_positions_as_they_are_today():
    result = rebalanced("", "d", "ab", "c", "", "e", today_of={3: 1, 4: 2, 5: 3, 6: 4})
    text = page_text(result, "handover")
    assert "Positions 2 → 3" in text and "New before 1R opens, 1 task in" in text
    assert "1L waits for this" in text and "2L" not in text and "3R" not in text


def test_the_names_of_six_sides_stay_text(browser, tmp_path):
    sides = ["<img src=x>", "a&b", "front", "rear", "%{x}", "under"]
    line = pd.DataFrame({"task": range(1, 7), "time": 1, "position": 1, "station_side": sides})
    line["predecessors"] = ["", "1", "2", "3", "4", "5"]
    kitline.simulate(line, **SIDES | {"sides": sides}, cycles=10).save(tmp_path / "r.html")
    page = browser.new_page(viewport={"width": 390, "height": 800})
    page.goto((tmp_path / "r.html").as_uri())
    page.wait_for_selector("body[data-ready]")
    labels = [f"1 {side}" for side in sides]
    assert page.locator("img").count() == 0
    assert page.locator(".position .station > b").all_text_contents() == labels
    ticks = page.locator("[data-chart=gantt] .ytick").all_text_contents()
    assert [tick.strip() for tick in ticks] == labels
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.close()
