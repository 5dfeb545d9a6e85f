from pathlib import Path

import pytest

import kitline
from tests.lines import table


@pytest.mark.parametrize(
    ("command", "setting", "said"),
    [
        ("plan", "cv = 0.1", "cv is not used by plan"),
        ("plan", "min_output = 0.9", "min_output is not used by plan"),
        ("check", 'objective = "smooth"', "objective is not used by check"),
        ("simulate", 'objective = "smooth"', "objective is not used: the plan is given"),
        ("compare", "min_output = 0.9", "min_output is not used by compare"),
        ("compare", 'method = "hierarchical"', "method is not used by compare"),
        ("sweep --vary cycle_time=10", "min_output = 0.9", "min_output is not used by sweep"),
        ("periodicity --periods 2", "delivery_period = 3", "delivery_period is not used by"),
        ("check", "drift = 2", "drift is not used without mix"),
        ("check", "refill_time = 2", "refill_time is not used without train_cost"),
        ("check", "travel_time = 2", "travel_time is not used: no part can be kitted"),
        ("check", "max_machines = 2", "max_machines is not used: no task has a machine"),
        ("check", "cv = 0", ""),
        ("simulate", "cv = 0.1", ""),
    ],
)
def test_a_setting_that_has_no_effect_is_named(command, setting, said, cli):
    Path("l.csv").write_text("task,time,station\na,5,1")
    Path("l.toml").write_text(f'tasks = "l.csv"\ncycle_time = 10\n{setting}')
    name, *flags = command.split()
    result = cli(name, "l.toml", *flags, "--json")
    assert result.exit_code == 0
    assert (said in result.stderr, "is not used" in result.stderr) == (True, bool(said))


def test_a_program_is_warned_about_its_own_argument():
    with pytest.warns(UserWarning, match="cv is not used by check") as caught:
        result = kitline.check(table("task,time,station\na,5,1"), cycle_time=10, cv=0.1)
    assert caught[-1].filename == __file__ and "cv is not used by check" in str(result)


@pytest.mark.parametrize("command", ["plan", "check"])
def test_a_flag_for_the_simulation_is_named_and_handed_on(command, cli):
    Path("line.csv").write_text("task,time,station\na,5,1")
    result = cli(command, "line.csv", "--cycle-time", 10, "--buffer", 2)
    assert result.exit_code == 0 and f"buffer is not used by {command}" in result.stderr
    assert result.stdout.rstrip().endswith("line.csv --cycle-time 10 --buffer 2")
    assert "--buffer" not in cli(command, "--help").stdout
