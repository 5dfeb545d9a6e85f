"""A plan file that is judged at another cycle time than its own."""

import json
from pathlib import Path

import pytest


def said(cli, made_for, *flags):
    Path("l.csv").write_text("task,time [s],predecessors\na,20,\nb,20,a\n")
    line = {"stations": [{"tasks": ["a", "b"]}], **made_for}
    Path("p.json").write_text(json.dumps({"format": "kitline-plan", "version": 1, "lines": [line]}))
    return cli("check", "l.csv", "--plan", "p.json", *flags).stderr


@pytest.mark.parametrize(("time", "unit"), [(45, "s"), (0.75, "min")])
def test_another_cycle_time_gets_a_note(cli, time, unit):
    note = "p.json: it was made for a cycle time of 45 s, and is now judged at 50 s."
    assert note in said(cli, {"cycle_time": time, "time_unit": unit}, "--cycle-time", "50")


@pytest.mark.parametrize(
    ("made_for", "flags"),
    [
        ({"cycle_time": 45, "time_unit": "s"}, []),
        ({"cycle_time": 45, "time_unit": "s"}, ["--cycle-time", "0.75min"]),
        ({"cycle_time": 2 / 3, "time_unit": "min"}, ["--cycle-time", "40"]),
        ({"cycle_time": 45, "time_unit": ["s"]}, ["--cycle-time", "50"]),
        ({}, ["--cycle-time", "50"]),
    ],
)
def test_the_same_cycle_time_or_none_gets_no_note(cli, made_for, flags):
    notes = said(cli, made_for, *flags)
    assert "Read 2 tasks" in notes and "made for" not in notes
