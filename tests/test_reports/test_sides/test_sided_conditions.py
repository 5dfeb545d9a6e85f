"""The conditions under which the figures of a line with sides hold."""

import pandas as pd

import kitline
from reports.words.conditions import conditions

TABLE = pd.DataFrame(
    {"task": ["a", "b"], "time [s]": 10, "predecessors": ["", "a"], "side": ["L", "R"]}
)
SETTINGS = {"sides": "left,right", "cycle_time": 60, "threads": 1}


def test_a_sweep_of_the_positions_still_names_the_sides():
    study = kitline.sweep(TABLE, vary={"max_positions": [1, 2]}, cache=False, cycles=5, **SETTINGS)
    stated = conditions(study._found)
    assert stated["Sides"].endswith("left and right")
    assert stated["Positions"] == "Varied in this study"


def test_a_plan_states_its_most_positions():
    plan = kitline.plan(TABLE, max_positions=3, **SETTINGS)
    assert conditions(plan._found)["Positions"] == "Up to 3"


def test_waits_are_not_called_harmless_where_late_work_is_finished_offline():
    options = {"on_overrun": "offline", "cycles": 5, "replications": 1, "trials": False}
    told = " ".join(str(kitline.run(TABLE, **options, **SETTINGS)).split())
    assert "what a late worker leaves is finished offline" in told
    assert "no stop of the line" not in told
