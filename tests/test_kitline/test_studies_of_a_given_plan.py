"""Studies that are handed a plan file, here one whose two workers wait for each other."""

import json
import re
import shlex
from pathlib import Path

import pytest

import kitline

TABLE = """task,time [s],predecessors,side,container_pick_time,kit_pick_time,supermarket_time
a,10,,L,5,1,3
b,10,a,R,,,
c,10,,R,,,
d,10,c,L,,,
"""
FLAGS = ("l.csv", "--sides", "left,right", "--cycle-time", "60", "--plan", "p.json")
QUICK = ("--threads", "1", "--replications", "1", "--cycles", "10", "--no-trials")


@pytest.fixture
def stuck(cli):
    stations = [
        {"position": 1, "side": "left", "tasks": ["d", "a"]},
        {"position": 1, "side": "right", "tasks": ["b", "c"]},
    ]
    plan = {"format": "kitline-plan", "version": 3, "lines": [{"stations": stations}]}
    Path("l.csv").write_text(TABLE)
    Path("p.json").write_text(json.dumps(plan))
    return cli


def advised(ran):
    return shlex.split(re.findall(r"^    kitline (.*)$", ran.stdout, re.MULTILINE)[0])


def test_a_kitting_study_names_the_broken_rule_and_its_advice_can_be_followed(stuck):
    ran = stuck("kitting", *FLAGS, *QUICK)
    assert "Does today's line work? No: breaks a rule" in ran.stdout
    assert "2 workers at 1 position" in stuck(*advised(ran)).stdout


def test_a_mutual_wait_fails_a_period_for_good(stuck):
    options = {"sides": "left,right", "cycle_time": 60, "threads": 1}
    study = kitline.periodicity("l.csv", plan="p.json", periods="1-2", **options)
    assert list(study.rows.failure) == ["rules", "rules"]
    ran = stuck("periodicity", *FLAGS, *QUICK, "--periods", "1-2")
    assert ran.exit_code == 1 and "Nothing is settled" not in ran.stdout
    assert "How many workers? 2 workers" in stuck(*advised(ran)).stdout
