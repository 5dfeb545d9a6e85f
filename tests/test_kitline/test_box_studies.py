"""Boxes and the total cost, from the studies to the pages and files."""

from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import kitline
from reports.summary import summary
from reports.words.study_answers import grid_answers
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")

MOWER = Path(__file__).parents[1] / "data" / "faults" / "mower.toml"
# Three stations. A cycle of a minute opens 1/2 + 1/5 boxes, at the first two.
BOXES = """task,predecessors,time,container_area,container_quantity,delivered_by
a,,50,0.5,2,train
b,a,50,0.25,5,train
c,b,50,1,10,forklift"""
SETTINGS = {
    "time_unit": "s",
    "cycle_time": 60,
    "boxes_by_train": True,
    "threads": 1,
    "cycles": 600,
    "travel_time": 120,
    "stop_time": 30,
    "trains": "auto",
    "hours_per_year": 2000,
    "worker_cost": 30,
    "train_cost": 40,
    "floor_cost": 2000,
}


def cost_per_piece(period):
    floor = 1 + 0.5 * (1 - (-period // 2)) + 0.25 * (1 - (-period // 5))
    return (3 * 30 + 40 * 180 / (60 * period) + floor) / 60


def answer(result, question):
    (own,) = (x for x in summary(result._found).answers if x.question == question)
    return own


@pytest.fixture(scope="module")
def study():
    return kitline.periodicity(table(BOXES), periods="auto", **SETTINGS)


def test_a_line_of_boxes_alone_weighs_floor_against_tours(study):
    for row in study.rows.itertuples():
        period = row.delivery_period
        assert row.cost_per_piece == pytest.approx(cost_per_piece(period), rel=0.005)
        assert (row.trains, row.places_per_tour) == (-(-3 // period), -(-7 * period // 10))
        assert row.tours_per_shift == pytest.approx(480 / period)
    assert study.recommended == min(range(1, 481), key=cost_per_piece) == 20
    assert answer(study, "How often should the train run?").headline == "Every 20 cycles (20 min)"
    assert study.timetable.boxes.tolist() == [14, 10, 4, 0]


def test_auto_goes_on_past_periods_that_are_too_short_for_the_train():
    slow = SETTINGS | {"travel_time": 660, "trains": 1, "train_capacity": 10, "cycles": 50}
    rows = kitline.periodicity(table(BOXES), periods="auto", **slow).rows
    # A tour takes 12 cycles, and 15 cycles open 10.5 boxes.
    assert rows.delivery_period[rows.failure == ""].tolist() == [12, 13, 14]
    assert rows.delivery_period.max() == 20


def test_a_difference_within_the_gap_is_undecided(study):
    grid = study._found
    least = grid.recommended_row.cost_per_piece
    rows = [
        replace(row, status="feasible", cost_bound=least - 0.01) if row.period == 9 else row
        for row in grid.rows
    ]
    assert not grid.undecided_against(grid.recommended_row)
    open_grid = replace(grid, rows=tuple(rows))
    assert [row.period for row in open_grid.undecided_against(open_grid.recommended_row)] == [9]
    headlines = [own.headline for own in grid_answers(open_grid)]
    assert headlines[0].endswith("but undecided")
    assert "Yes: optimal" not in headlines


def test_one_more_worker_and_no_kits_are_cheapest_for_the_mower():
    found = kitline.periodicity(MOWER, periods=[5, 11], train_cost=80, threads=1)
    best = found._found.recommended_row
    assert (round(best.cost_per_piece, 2), best.workers, best.kitted_parts) == (4.03, 8, 0)
    plan = kitline.plan(MOWER, objective="total-cost", train_cost=80, delivery_period=11)
    assert plan.status == "optimal"
    assert answer(plan, "Is that proven?").headline == "Yes: optimal, no plan is cheaper"


@pytest.mark.slow
def test_auto_finds_the_mowers_period():
    assert kitline.periodicity(MOWER, periods="auto", threads=1).recommended == 11


def test_places_and_loads_are_in_the_report_and_the_workbook(tmp_path):
    run = kitline.run(table(BOXES), delivery_period=5, objective="total-cost", **SETTINGS)
    run.save(tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    header, *places = book["box places"].values
    assert [row[header.index("places")] for row in places] == [4, 2]
    header, *loads = book["loading list"].values
    assert sum(row[header.index("boxes")] for row in loads) == 480 / 2 + 480 / 5
    run.save(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert "from a box of 2, 4 places" in page
    assert "Beside them: 1 train driver." in page


def test_a_box_whose_size_comes_from_its_packaging_is_marked(tmp_path):
    tasks = table("task,time,packaging,container_quantity\na,30,box,\nb,10,box,4")
    kitline.plan(tasks, estimate_picks=True, **SETTINGS).save(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    assert "from a box of 20 (estimated), 2 places" in page
    assert "from a box of 4, 3 places" in page
    assert ">pieces, floor<" in page


def test_the_advice_on_late_boxes_is_a_safety_box():
    late = SETTINGS | {"train_cv": 1, "travel_time": 200, "cycles": 200, "replications": 2}
    run = kitline.run(table(BOXES), delivery_period=4, **late)
    assert "Keep 1 safety box of each part" in str(run)
