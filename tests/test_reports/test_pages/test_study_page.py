"""A delivery study of a kept plan: two lines with a rack each, and a cycle of 1 min.

A tour takes 2.5 min, so one train needs a period of 3. It has room for 4 kits.
"""

import pytest

import kitline
from tests.lines import table

LINES = """
line,task,time,kit_pick_time,supermarket_time,station
body,a,0.5,0.1,0.2,1
door,b,0.6,0.1,0.2,1
"""
TRAIN = {"travel_time": 2, "stop_time": 0.5, "train_capacity": 4, "train_cost": 40}


@pytest.fixture(scope="module")
def study():
    settings = TRAIN | {"cycle_time": 1, "worker_cost": 30, "cycles": 30, "threads": 1}
    return kitline.periodicity(table(LINES), periods="2-6", keep_plan=True, **settings)


def test_every_chart_marks_the_failures_and_the_recommendation(study):
    figures = study.figures()
    assert next(iter(figures)) == "cost" and len(figures) > 4
    for figure in figures.values():
        marks = {note.text.replace("<br>", " "): note.x for note in figure.layout.annotations}
        assert marks == {"too few trains": 2, "train too small": 5.5, "<b>recommended</b>": 4}


def test_the_cost_is_stacked_by_kind(study):
    # At period 4, each line has a worker, an operator, and a train for 2.5 min in 4.
    bars = {bar.name: bar.y[2] for bar in study.figures()["cost"].data if bar.type == "bar"}
    assert bars == pytest.approx({"Line workers": 1, "Supermarket": 1, "Transport": 50 / 60})


def test_each_line_has_its_own_output(study):
    series = {trace.name: list(trace.y) for trace in study.figures()["output_per_hour"].data}
    assert series["body"] == series["door"] == [60] * 5


def test_the_timetable_of_the_recommended_tour(study):
    assert "station 1 1:00 1:30 leaves 4 supermarket 2:30" in " ".join(str(study).split())
    stop = {"line": "body", "stop": "station 1", "arrive": 1, "leave": 1.5, "kits": 4}
    assert study.to_dict()["timetable"][1] == stop
