"""Advice is tried before it is shown, and its command gives the figures that it promises."""

import json
import os
import shutil
from pathlib import Path

import pytest

import kitline
from kitline._listener import LISTENER, Listener
from kitline._trials import trying
from kitline._trials.carrying import carry_out
from tests.advised import figures_in, follow_all_advice, only_the_json
from tests.lines import table

pytestmark = [pytest.mark.usefixtures("trials"), pytest.mark.filterwarnings("ignore::UserWarning")]

FOUR = "task,predecessors,time,station\na,,0.92,1\nb,a,0.97,2\nc,b,0.9,3\nd,c,0.95,4"
CHAIN = "task,predecessors,time\n" + "\n".join(
    f"{n},{n - 1 or ''},{10 + 2 * n}" for n in range(1, 13)
)
# Two stations with a rack each: 10 kits for the 5 cycles between two deliveries.
KITS = "task,time,kit_pick_time,supermarket_time,station\na,8,1,4,1\nb,8,1,4,2"
SHORT = {"cv": 0.1, "cycles": 100, "replications": 2}


@pytest.fixture
def ask(cli, monkeypatch):
    """The JSON of a command on a table."""
    monkeypatch.setattr("reports.pages.html.page", only_the_json)

    def run(text, words):
        Path("line.csv").write_text(text)
        command, *flags = words.split()
        return json.loads(cli(command, "line.csv", *flags, "--json").stdout)

    return run


@pytest.fixture
def kept(cli):
    """Follows a piece of advice, holds it to its figures, and returns them."""

    def follow(piece):
        figures = figures_in(json.loads(cli(*piece["command"], "--json", "--no-trials").stdout))
        assert {name: figures[name] for name in piece["tried"]} == piece["tried"]
        return piece["tried"]

    return follow


@pytest.fixture
def commands_run(monkeypatch):
    commands = []
    monkeypatch.setattr(trying, "carry_out", lambda x: commands.append(x) or carry_out(x))
    return commands


@pytest.mark.parametrize("seed", [3, 10, 16, 28, 36])
def test_random_advice_gives_its_figures(seed, cli, monkeypatch):
    monkeypatch.setattr("reports.pages.html.page", only_the_json)
    assert any("tried" in piece for piece in follow_all_advice(cli, seed, time_limit=30))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(100, 320))
def test_more_random_advice(seed, cli, monkeypatch):
    monkeypatch.setattr("reports.pages.html.page", only_the_json)
    follow_all_advice(cli, seed)


def test_the_buffer_that_costs_no_worker_comes_first(ask, kept, cli):
    words = "run --cycle-time 1 --cv 0.1 --min-output 0.99 --cycles 200 --replications 2"
    first = ask(FOUR, words)["advice"][0]
    assert "--buffer" in first["command"]
    assert kept(first)["workers"] == 4 and first["tried"]["output_share"] >= 0.99
    said = cli("run", "line.csv", *words.split()[1:], "--no-trials").stdout
    assert "Not without buffers" in said and "no plan can" not in said


def test_an_idle_crew_takes_workpieces_in_turn(ask, kept):
    # No cycle is below 276 s of work for 12 workers, 23 s; the longest task has 34 s.
    first = ask(CHAIN, "plan --workers 12")["advice"][0]
    assert first["command"] == ["plan", "line.csv", "--workers", "12", "--max-parallel", "3"]
    assert kept(first) == {"workers": 12, "cycle_time": 26}


def test_advice_that_gains_nothing_is_not_shown(ask):
    text = "task,time,max_parallel\na,10,1\nb,1,1"
    assert "--max-parallel" in str(ask(text, "plan --workers 4 --no-trials")["advice"])
    assert "--max-parallel" not in str(ask(text, "plan --workers 4")["advice"])


def test_a_given_crew_is_offered_no_other_crew(ask):
    text = "task,time,station\na,5,1\nb,5,2\nc,5,3\nd,5,4"
    advice = ask(text, "plan --workers 2 --rebalance --no-trials")["advice"]
    assert advice and "--max-workers" not in str(advice)


def test_a_missed_demand_is_made_by_a_faster_pace(ask, kept):
    text = "task,predecessors,time,station\na,,5,1\nb,a,4.8,1\nc,b,3,2"
    result = ask(text, "simulate --demand 48 --cv 0.2 --replications 20")
    assert result["demand_met"] < 0.5
    (faster,) = [x for x in result["advice"] if "--cycle-time" in x["command"]]
    assert kept(faster)["demand_met"] >= 0.95
    assert (faster["tried"]["workers"], faster["tried"]["moves"]) == (2, 1)


@pytest.mark.slow
def test_the_washer_is_told_how_to_make_its_demand(cli, kept):
    result = json.loads(
        cli("simulate", "washer", "--demand", 368, "--time-limit", 90, "--json").stdout
    )
    first = result["advice"][0]
    assert kept(first)["demand_met"] >= 0.95 and first["tried"]["workers"] <= 18


def test_a_refusal_names_a_command_that_has_a_plan(ask, cli):
    result = ask(KITS, "plan --cycle-time 10 --train-capacity 5")
    fix = result["advice"][0]
    assert result["status"] == "infeasible" and fix["command"][-2:] == ["--train-capacity", "10"]
    assert cli(*fix["command"]).exit_code == 0


def test_a_mending_that_is_refused_gives_way_to_its_fix(ask, kept):
    flags = "--cycle-time 10 --train-capacity 5 --cycles 20"
    advice = ask(KITS.replace("4,2", "4,1"), f"simulate {flags}")["advice"]
    assert "train capacity 10" in advice[0]["text"] and kept(advice[0])["workers"] == 3


@pytest.mark.parametrize("command", ["run", "simulate", "plan", "sequence"])
def test_a_report_is_a_plan(command, cli):
    Path("line.csv").write_text("task,time:A,time:B\na,6,4\nb,5,5\nc,7,3")
    flags = ["line.csv", "--cycle-time", 14, "--mix", "A=1,B=1"]
    made = json.loads(cli(command, *flags, "--json", "--report", "made.html").stdout)
    checked = json.loads(cli("check", *flags, "--plan", "made.html", "--json").stdout)
    stations = [own.get("plan", own)["lines"][0]["stations"] for own in (made, checked)]
    assert checked["valid"] and stations[0] == stations[1]


def test_a_report_that_is_the_plan_is_not_overwritten(ask):
    ask(FOUR, "run --cycle-time 1 --cycles 20")
    before = Path("line-report.html").read_text()
    assert ask(FOUR, "run --cycle-time 2 --cycles 20 --plan line-report.html --rebalance")["moves"]
    assert Path("line-report.html").read_text() == before and Path("line-report-2.html").exists()


def test_the_report_of_a_study_is_no_plan(ask):
    ask(FOUR, "compare --cycle-time 1 --cycles 20 --report both.html")
    (error,) = ask(FOUR, "check --cycle-time 1 --plan both.html")["errors"]
    assert error.startswith("both.html: it is from a study")


@pytest.mark.parametrize("pace", ["--cycle-time 3", "--cycle-time 3 --rebalance", "--demand 160"])
def test_the_workbook_has_the_plan_that_was_shown(pace, ask, cli, monkeypatch):
    made = ask(FOUR, f"run {pace} --cv 0.001 --cycles 20")
    (saving,) = [x for x in made["advice"] if x["text"].startswith("Take it to the floor")]
    monkeypatch.setattr("cp_model.methods.planner.plan_lines", None)
    assert cli(*saving["command"]).exit_code == 0
    saved = kitline.check("line-plan.xlsx").to_dict()["plan"]["lines"][0]
    assert [x["tasks"] for x in saved["stations"]] == [
        x["tasks"] for x in made["lines"][0]["stations"]
    ]


def test_trials_wait_for_the_advice_and_run_once(commands_run):
    result = kitline.plan(table(CHAIN), workers=12)
    kitline.check(table(CHAIN), plan=result)
    assert not commands_run
    assert "Tried: 12 workers" in str(result) and "tried" in result.to_dict()["advice"][0]
    assert len(commands_run) == 1


@pytest.mark.parametrize("settings", [{"workers": 12, "trials": False}, {"cycle_time": 60}])
def test_no_trial_where_none_is_wanted_or_needed(settings, commands_run):
    advice = kitline.plan(table(CHAIN), **settings).to_dict()["advice"]
    assert "Find out" in advice[0]["text"] and "tried" not in advice[0] and not commands_run


def test_a_trial_without_time_promises_nothing(commands_run):
    result = kitline.simulate(table(FOUR), cycle_time=1, time_limit=0.001, **SHORT)
    first = result.to_dict()["advice"][0]
    assert "Find out" in first["text"] and "tried" not in first and not commands_run


def test_a_search_that_is_cut_short_promises_nothing(monkeypatch):
    def as_the_time_ends(command):
        result = carry_out(command)
        LISTENER.get().end()
        return result

    monkeypatch.setattr(trying, "carry_out", as_the_time_ends)
    first = kitline.plan(table(CHAIN), workers=12).to_dict()["advice"][0]
    assert "--max-parallel" in first["command"] and "tried" not in first


def test_ctrl_c_ends_the_trials_and_keeps_the_result(ask, monkeypatch):
    def interrupted(command):
        raise KeyboardInterrupt

    monkeypatch.setattr(trying, "carry_out", interrupted)
    result = ask(CHAIN, "plan --workers 12")
    assert result["workers"] == 10 and "tried" not in result["advice"][0]


def test_a_trial_that_fails_does_not_cost_the_result(cli, monkeypatch):
    monkeypatch.setattr(trying, "carry_out", lambda command: 1 / 0)
    Path("line.csv").write_text(CHAIN)
    result = cli("plan", "line.csv", "--workers", 12)
    assert result.exit_code == 0 and "a trial failed" in result.stderr
    assert "--max-parallel" not in result.stdout


def test_a_trial_shows_progress_and_no_notes_of_its_own(cli):
    Path("line.csv").write_text("task,time\na,10\nb,1")
    said = cli("plan", "line.csv", "--workers", 4).stderr
    assert "Trying advice for up to" in said and said.count("no precedence") == 1
    assert type(LISTENER.get()) is Listener


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_an_input_that_cannot_be_read_again_is_not_tried(tmp_path, commands_run):
    path = tmp_path / "line.csv"
    path.write_text(CHAIN)
    result = kitline.plan(path, workers=12)
    path.unlink()
    os.mkfifo(path)
    assert "tried" not in result.to_dict()["advice"][0] and not commands_run


def test_an_input_that_is_gone_leaves_the_advice_untried(tmp_path):
    (folder := tmp_path / "data").mkdir()
    (folder / "line.csv").write_text(CHAIN)
    result = kitline.plan(folder / "line.csv", workers=12)
    shutil.rmtree(folder)
    first = result.to_dict()["advice"][0]
    assert "--max-parallel" in first["command"] and "tried" not in first


def test_an_input_that_has_changed_leaves_the_advice_untried():
    frame = table(CHAIN)
    result = kitline.plan(frame, workers=12)
    frame["time"] = 1
    first = result.to_dict()["advice"][0]
    assert "--max-parallel" in first["command"] and "tried" not in first
