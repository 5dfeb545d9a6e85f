"""What the results make of a plan in which two colleagues wait for each other."""

import json
import warnings

import pandas as pd

import kitline

STUCK = pd.DataFrame(
    {
        "task": list("dabc"),
        "time [s]": 10,
        "predecessors": ["c", "", "a", ""],
        "side": list("LLRR"),
        "station": ["1L", "1L", "1R", "1R"],
    }
)
SETTINGS = {"sides": "left,right", "cycle_time": 60}


def test_endless_waits_have_no_sum():
    assert "wait_time" not in kitline.check(STUCK, **SETTINGS).to_dict()["indicators"]
    mended = str(kitline.plan(STUCK, max_moves=0, threads=1, **SETTINGS))
    assert "Waits for colleagues, s" not in mended


def test_the_workbook_reads_back_without_a_warning(tmp_path):
    kitline.check(STUCK, **SETTINGS).save(tmp_path / "stuck.xlsx")
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        again = kitline.check(tmp_path / "stuck.xlsx")
    assert list(again.violations.rule) == ["mutual_wait"]


def test_simulating_it_ends_as_for_any_broken_rule(cli):
    STUCK.to_csv("stuck.csv", index=False)
    result = cli("simulate", "stuck.csv", "--sides", "left,right", "--cycle-time", 60, "--json")
    document = json.loads(result.stdout)
    assert (result.exit_code, document["status"]) == (1, "broken rule")
    assert "1L and 1R wait for each other" in document["errors"][0]
