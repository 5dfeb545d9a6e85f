from fractions import Fraction

import pytest

import kitline
from reports.exports.saved_settings import scenario_files
from scenarios.commands import Request
from scenarios.errors import InputError
from scenarios.files.loading import load
from scenarios.line.failures import reliability
from scenarios.line.settings import Layer, resolve
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")
TASKS = table("task,time [s],station\na,40,1\nb,50,2")
MACHINES = table("task,time [s],MTBF [h],mttr,station\na,40,2,5min,1\nb,50,,,2")


@pytest.mark.parametrize(
    ("layers", "cycle", "demand", "workers"),
    [
        ([{"cycle_time": 60}, {"demand": 360}], 80, 360, None),
        ([{"workers": 3}, {"demand": 360}], 80, 360, None),
        ([{"demand": 360}, {"cycle_time": 60}], 60, 360, None),
        ([{"demand": 360}, {"workers": 3}], None, 360, 3),
        ([{"demand": 360, "cycle_time": 60}], 60, 360, None),
        ([{"demand": 360, "cycle_time": 60}, {"demand": 400}], 72, 400, None),
        ([{"demand": 360, "workers": 3}, {"cycle_time": 70}], 70, 360, None),
        ([{"demand": 360, "target_efficiency": "85%"}], 68, 360, None),
        ([{"demand": 360, "cycle_time": 60}, {"target_efficiency": 0.5}], 40, 360, None),
        ([{"demand": 360, "target_efficiency": 0.5}, {"demand": 400}], 36, 400, None),
        ([{"demand": 360, "target_efficiency": 0.5}, {"cycle_time": 60}], 60, 360, None),
    ],
)
def test_the_strongest_source_sets_the_pace(layers, cycle, demand, workers):
    settings = resolve(map(Layer, layers), "s")
    assert (settings.cycle_time, settings.demand, settings.workers) == (cycle, demand, workers)


def test_an_advised_pace_keeps_the_target():
    asked = Request("run", "t.csv", {"demand": 360, "target_efficiency": "85%"})
    assert asked.instead("run", cycle_time=70).options == {"demand": 360, "cycle_time": 70}


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"mtbf": "2h"}, "mtbf: it needs mttr"),
        ({"mtbf": 0.1, "mttr": 5}, "mtbf: it is so short"),
        ({"kit_error_rate": "1%"}, "kit_error_rate: it needs kit_error_time"),
        ({"kit_error_rate": "101%"}, "kit_error_rate: it must be from 0 to 100%, not 101%"),
        ({"kit_error_rate": "-1%"}, "kit_error_rate: it must be from 0 to 100%"),
        ({"demand": 9, "target_efficiency": 85}, "target_efficiency: .* write 85%"),
        ({"target_efficiency": "85%"}, "target_efficiency: .* needs a demand"),
        ({"demand": 9, "target_efficiency": 0.5, "cycle_time": 60}, "cycle_time or target_eff"),
        ({"demand": 9, "target_efficiency": 0.5, "workers": 2}, "workers or target_efficiency"),
        ({"replications": "many"}, "replications: it must be auto or"),
    ],
)
def test_refusals_by_name(settings, cause):
    with pytest.raises(InputError, match=cause):
        load(TASKS, settings)


def test_the_columns_count_with_breakdowns_and_win_over_the_settings():
    def values(**settings):
        (line,) = load(MACHINES, settings).lines
        return [tuple(reliability(line, task)) for task in line.tasks]

    assert values() == [(None, None)] * 2
    assert "only with --breakdowns" in load(MACHINES, {}).warnings[-1]
    assert values(breakdowns=True) == [(7200, 300), (None, None)]
    assert values(mtbf="1h", mttr=60) == [(7200, 300), (3600, 60)]
    assert values(mtbf="1h", mttr=60, breakdowns=False) == [(None, None)] * 2
    with pytest.raises(InputError, match=r"needs mttr.* for task b"):
        values(mtbf="1h")


def test_an_unreadable_column_waits_for_its_setting():
    vague = table("task,time,mtbf,mttr\na,1,often,5")
    assert load(vague, {}).lines[0].tasks[0].mtbf is None
    with pytest.raises(InputError, match="often"):
        load(vague, {"breakdowns": True})


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_columns_and_each_lines_demand_survive_an_export(tmp_path, kind):
    two = table("line,task,time [s],mtbf [h],mttr,station\nX,a,40,2,5min,1\nY,b,50,,,1")
    scenario = load(two, {"breakdowns": True})
    for name, demand in (("X", 360), ("Y", 400)):
        scenario = scenario.with_settings({"demand": demand, "cycle_time": 60}, name)
    kitline.check(scenario).save(tmp_path / f"p.{kind}")
    x, y = load(tmp_path / f"p.{kind}", {}).lines
    assert reliability(x, x.tasks[0]) == (7200, 300)
    assert [(o.settings.demand, o.cycle_time) for o in (x, y)] == [(360, 60), (400, 60)]


@pytest.mark.parametrize(
    ("settings", "version"),
    [({"demand": 360}, 1), ({"demand": 360, "cycle_time": 60}, 3), ({"train_cv": 0.1}, 3)],
)
def test_a_scenario_file_has_the_oldest_version_that_holds_it(settings, version):
    scenario = load(TASKS, settings)
    text = scenario_files(scenario, scenario.lines, "p")["p.toml"].decode()
    assert text.startswith(f"version = {version}\n")


def test_cv_is_pointed_out_where_every_task_has_its_own_spread():
    own = table("task,time,time_sd\na,4,1\nb,5,0")
    assert load(own, {"cv": Fraction(1, 10)}).warnings[1:] == [
        "cv has no effect, because every task has its own time_sd."
    ]
    assert not load(own, {}).warnings[1:]
    assert not load(table("task,time,time_sd\na,4,1\nb,5,"), {"cv": 0.1}).warnings[1:]
