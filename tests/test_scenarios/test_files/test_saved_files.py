"""Files of format version 1. They are never edited: every later release must open them."""

import json
from pathlib import Path

import pytest

import kitline

DATA = Path(__file__).parents[2] / "data" / "version-1"


def test_a_version_1_scenario_and_plan_mean_what_they_meant():
    result = kitline.simulate(DATA / "scenario.toml", plan=DATA / "plan.json")
    assert result.violations.empty and result.feasible
    assert list(result.lines.cycle_time) == [45, 30]
    assert list(result.activity.work) == [43, 20, 7, 30]
    assert list(result.racks.capacity) == [4]


def test_a_plan_with_only_the_fixed_keys():
    document = json.loads((DATA / "plan.json").read_text())
    for line in document["lines"]:
        for key in set(line) - {"name", "stations", "supermarket"}:
            del line[key]
    assert kitline.check(DATA / "scenario.toml", plan=document).valid


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text[:-9], "row"),
        (lambda text: text.replace('"version": 1', '"version": 9'), "version 1 and 2, not 9"),
        (lambda text: text.replace("kitline-plan", "other"), "no plan file"),
        (lambda text: text.replace('"pack"', '"pak"'), "Did you mean 'pack'"),
        (
            lambda text: text.replace('"tasks"', '"jobs"'),
            "lines[0].stations[0].tasks must be a list",
        ),
    ],
)
def test_damaged_plans(edit, cause, tmp_path):
    (tmp_path / "p.json").write_text(edit((DATA / "plan.json").read_text()))
    with pytest.raises(kitline.InputError, match=r"p\.json") as refusal:
        kitline.check(DATA / "scenario.toml", plan=tmp_path / "p.json")
    assert cause in str(refusal.value)
