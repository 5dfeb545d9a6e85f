from math import sqrt

import pytest

import kitline
from tests.lines import LEVER_STATIONS, lever, table

SEWING = """
task,time,machine,value_added,station,workers
cut,4,,no,1,1
hem,15,lockstitch,yes,2,2
edge,3,overlock,yes,2,2
seam,7,lockstitch,,3,1
"""


@pytest.fixture(scope="module")
def sewing():
    return kitline.check(table(SEWING), cycle_time=10, max_parallel=2)


def test_the_figures_of_a_line_with_parallel_workers(sewing):
    # Its four workers have 4, 9, 9 and 7 of a takt of 10.
    (lean,) = sewing.to_dict()["lean"]
    assert lean == {
        "line": "line",
        "takt_time": 10,
        "work_content": 29,
        "theoretical_minimum": 3,
        "line_workers": 4,
        "longest_workload": 9,
        "line_efficiency": pytest.approx(29 / 40),
        "balance_delay": pytest.approx(11 / 40),
        "smoothness_index": pytest.approx(sqrt(5**2 + 2**2)),
        "value_added_share": pytest.approx(18 / 29),
    }


def test_the_terminal_names_them(sewing):
    text = " ".join(str(sewing).split())
    for said in (
        *("Takt time, min 10", "Work content, min 29", "Theoretical minimum, workers 3"),
        *("Line efficiency 72.5%", "Balance delay 27.5%", "Smoothness index, min 5.4"),
        *("4 workers at 3 stations", "3 × lockstitch and 2 × overlock"),
    ):
        assert said in text


def test_each_worker_of_a_station_needs_its_machines(sewing):
    assert dict(zip(sewing.machines.machine, sewing.machines["count"])) == {
        "lockstitch": 3,
        "overlock": 2,
    }
    assert list(sewing.workloads.idle) == [6, 2, 3]


def test_the_yamazumi_shares_a_stations_work_and_colours_by_value(sewing):
    chart = sewing.figures()["workload"]
    bars = {trace.name: dict(zip(trace.text, trace.x)) for trace in chart.data}
    assert bars == {
        "value-adding": {"hem": 7.5, "edge": 1.5},
        "not value-adding": {"cut": 4},
        "not marked": {"seam": 7},
    }
    assert len({trace.marker.color for trace in chart.data}) == 3
    assert [(shape.name, shape.x0) for shape in chart.layout.shapes] == [("takt time 10 min", 10)]


def test_before_and_after_where_the_table_has_a_plan():
    result = kitline.plan(lever(station=LEVER_STATIONS), cycle_time=80)
    assert list(result.lean.plan) == ["before", "after"]
    assert list(result.lean.line_efficiency) == pytest.approx([291 / 480, 291 / 320])
    assert result.to_dict()["lean"][0]["before"]["line_workers"] == 6
    assert "before" not in kitline.plan(lever(), cycle_time=80).to_dict()["lean"][0]


def test_picking_counts_at_the_stations_and_the_supermarket_does_not():
    frame = table("task,time,kit_pick_time,supermarket_time,station\na,5,1,9,1")
    (lean,) = kitline.check(frame, cycle_time=10).to_dict()["lean"]
    assert (lean["work_content"], lean["line_workers"], lean["line_efficiency"]) == (6, 1, 0.6)
