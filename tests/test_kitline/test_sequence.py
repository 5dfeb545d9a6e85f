"""The command `sequence`, on one station where A takes 13 and B 7, in a cycle of 10."""

import json
from pathlib import Path

import pytest

import kitline

FLAGS = ("line.csv", "--mix", "A=3,B=1", "--cycle-time", 10, "--drift", 4)


@pytest.fixture
def sequence(cli):
    Path("line.csv").write_text("task,time:A,time:B,station\na,13,7,1")
    return lambda *words: cli("sequence", *FLAGS, *words)


def test_it_orders_the_units_of_a_bad_plan(sequence):
    # Each A puts the worker 3 behind, and 4 are allowed. B makes up 3. Two A in a row cut off 2.
    result = sequence("--json")
    document = json.loads(result.stdout)
    assert (document["overload"], document["lower_bound"], document["status"]) == (2, 2, "optimal")
    assert "".join(document["lines"][0]["sequence"]) in ("ABAA", "AABA")
    assert result.exit_code == 0 and len(document["violations"]) == 1  # 11.5 on average
    assert "Warning: the plan breaks 1 rule" in result.stderr


def test_the_plants_own_order_is_judged(sequence):
    Path("order.txt").write_text("B\nA\nA\nA")
    said = sequence("--sequence", "order.txt").stdout
    assert "In which order? The given order has 5 min of overload" in said
    assert "at station 1. With a drift of 9 min, this pass would have none" in said


@pytest.mark.parametrize("kind", ["json", "csv", "xlsx"])
def test_what_it_writes_is_simulated(kind, sequence, cli):
    Path("order.txt").write_text("B\nA\nA\nA")
    sequence("--sequence", "order.txt", "--out", f"o.{kind}")
    flags = ("--sequence", f"o.{kind}", "--on-overrun", "offline", "--cycles", 8, "--json")
    document = json.loads(cli("simulate", *FLAGS, *flags).stdout)
    assert document["lines"][0]["overload"] == document["sequence"]["overload"] == 5


def test_it_needs_a_mix():
    with pytest.raises(kitline.InputError, match="--mix"):
        kitline.sequence("pump")


def test_with_buffers_nothing_is_cut_off(sequence, cli):
    said = cli("simulate", *FLAGS, "--buffer", 1, "--cycles", 8).stdout
    assert "An order with 2 min of overload, if the line were paced" in said
    assert "helper" not in said and "With a drift of 7" not in said


def test_the_example_shows_what_drift_and_order_are_worth():
    ordered = kitline.run("chair", cycles=18)
    assert (ordered.workers, ordered.simulation.feasible) == (5, True)
    assert not ordered.sequence.overload.any()
    batches = sorted(ordered.sequence.model)
    assert kitline.sequence("chair", plan=ordered, sequence=batches).overload > 0
