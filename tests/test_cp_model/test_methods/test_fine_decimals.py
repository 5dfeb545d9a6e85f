"""Lines on which CP-SAT 9.15's presolve cuts off the best plan."""

from pathlib import Path

import pytest

import kitline

pytestmark = pytest.mark.filterwarnings("ignore")
FAULTS = Path(__file__).parents[2] / "data" / "faults"
SETTINGS = {"time_unit": "s", "station_area": 2.16}


def test_the_least_load():
    result = kitline.plan(FAULTS / "fine-decimals-load.csv", cycle_time=600, **SETTINGS)
    (load,) = result.to_dict()["lines"][0]["objectives"]
    assert (round(load["value"], 2), load["status"]) == (164.85, "optimal")


def test_the_smoothest_line():
    file = FAULTS / "fine-decimals-smooth.csv"
    result = kitline.plan(file, cycle_time=300, objective="smooth", **SETTINGS)
    assert {each["status"] for each in result.to_dict()["lines"][0]["objectives"]} == {"optimal"}
    assert kitline.check(file, plan=result, **SETTINGS).valid
