"""Settings as people type them."""

from datetime import time, timedelta
from fractions import Fraction

import pytest

from scenarios.errors import InputError
from scenarios.files.loading import load_uploads
from tests.test_scenarios.test_reading.layouts import opened, refusal

SECONDS = "task,time [s],after,container_area\n1,14,,1\n2,31,1,1"
BARE = "task,time,after\n1,14,\n2,31,1"


def from_file(text):
    return load_uploads("s.toml", {"s.toml": text.encode(), "t.csv": SECONDS.encode()}, {})


def test_a_comma_between_areas():
    scenario = opened(SECONDS, station_area="2,4")
    assert scenario.settings.station_area == (2, 4)
    assert "One area is written 2.4" in scenario.warnings[0]
    assert not opened(SECONDS, station_area="2, 4").warnings


@pytest.mark.parametrize(
    "shift", ["7.5h", "7:30", "7h30", "450min", "27000", time(7, 30), timedelta(hours=7.5)]
)
def test_a_shift_is_said_with_its_cycle(shift):
    scenario = opened(SECONDS, demand=500, shift=shift)
    assert scenario.settings.cycle_time == 54 and not scenario.warnings
    assert "7.5 h" in scenario.notes[-1] and "a cycle time of 54 s" in scenario.notes[-1]


def test_a_shift_in_the_wrong_unit():
    scenario = opened(SECONDS, demand=500, shift="450")
    assert scenario.settings.cycle_time == Fraction(9, 10)
    assert "as only 7.5 min. For minutes, write 450min." in scenario.warnings[0]
    assert "8 h (the default" in opened(SECONDS, demand=500).notes[-1]


def test_times_of_day_in_a_scenario_file():
    scenario = from_file('tasks = "t.csv"\nshift = 07:30:00\ncycle_time = 00:01:10')
    assert (scenario.settings.shift, scenario.settings.cycle_time) == (27_000, 70)


@pytest.mark.parametrize("path", [r"C:\Users\me\t.csv", r"new\t.csv", r"\\server\data\t.csv"])
def test_a_windows_path_gets_the_row_to_write(path):
    with pytest.raises(InputError) as error:
        from_file(f'tasks = "{path}"')
    row = f"tasks = '{path}'"
    assert "s.toml, row 1" in str(error.value) and row in str(error.value)
    assert len(from_file(row).lines[0].tasks) == 2


@pytest.mark.parametrize("setting", ["cycle_time", "shift", "drift", "travel_time", "time_limit"])
def test_a_negative_clock_time(setting):
    assert refusal(SECONDS, **{setting: "-1:30"}) == f"{setting}: -1:30 is negative."


@pytest.mark.parametrize("pace", [{"cycle_time": "70s"}, {"demand": 400}])
def test_seconds_against_a_table_with_no_unit(pace):
    assert "add --time-unit s" in refusal(BARE, **pace)
    assert opened(BARE, time_unit="s", **pace).settings.cycle_time in (70, 72)
    assert opened(BARE, time_unit="min", **pace).settings.cycle_time < 2
    assert opened("task,time\n1,0.4\n2,1.3\n3,0.5", **pace).settings.time_unit == "min"


def test_an_edited_estimate_is_not_replaced_in_silence():
    table = "task,time [s],energy,estimated\n1,60,9,energy"
    scenario = opened(table, estimate_energy=True)
    assert scenario.lines[0].tasks[0].energy < 9
    assert "estimated energies of task 1 were worked out anew" in scenario.warnings[0]
    assert opened(table.removesuffix("energy"), estimate_energy=True).lines[0].tasks[0].energy == 9
