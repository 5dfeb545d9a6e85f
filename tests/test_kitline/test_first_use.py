"""What the help and the answers tell somebody who follows the manual."""

import json
from pathlib import Path

import pytest

import kitline
from reports.words.phrases import buffer_step
from scenarios.examples import EXAMPLES
from tests.lines import table


@pytest.mark.parametrize("command", ["example", "run"])
def test_the_help_names_every_example(command, cli):
    text = "".join(cli(command, "--help").stdout.split())
    assert [name for name in EXAMPLES if name not in text] == []


def test_the_manual_describes_every_example():
    text = (Path(__file__).parents[2] / "docs/reference/commands.md").read_text("utf-8")
    assert [name for name in EXAMPLES if f"\n| `{name}` |" not in text] == []


def test_an_export_is_checked_without_notes_on_how_it_was_searched(cli):
    Path("line.csv").write_text("task,time,predecessors\na,5,\nb,5,a")
    flags = ("--cycle-time", 10, "--repeatable", "--time-limit", 1)
    assert cli("plan", "line.csv", *flags, "--out", "plan.csv").exit_code == 0
    assert "is not used" not in cli("check", "plan.csv").stderr
    assert "time_limit is not used by check" in cli("check", "plan.csv", "--time-limit", 1).stderr


def test_a_buffer_of_no_places_is_not_put_anywhere():
    assert buffer_step(0) == "Run the line unpaced, with no buffer places"
    assert buffer_step(2) == "Put 2 buffer places between the stations"


def test_a_kitting_study_ends_with_what_to_do_next():
    line = table("task,time,predecessors,packaging\na,20,,pallet\nb,20,a,pallet")
    study = kitline.kitting(line, cycle_time=60, time_unit="s", estimate_picks=True, threads=1)
    said = str(study)
    assert said.index("Which picks to time first?") < said.index("What to do next?")


def test_a_varied_limit_on_scores_counts_as_given(cli):
    """Two tasks of 10 points share a station at a limit of 20, and not at 10."""
    Path("line.csv").write_text("task,time,predecessors,score_back\na,1,,10\nb,1,a,10")
    flags = ("--cycle-time", 5, "--vary", "max_score=back=10:20:10", "--threads", 1, "--no-cache")
    result = cli("sweep", "line.csv", *flags, "--json")
    assert [row["workers"] for row in json.loads(result.stdout)["rows"]] == [2, 1]
    assert "only with a limit" not in result.stderr


def test_a_shortest_cycle_is_rounded_up_in_both_answers():
    """Three workers share a minute, and a cycle of 0.3333 would be too short."""
    line = table("task,time,predecessors\na,0.5,\nb,0.5,a")
    said = str(kitline.plan(line, workers=3, max_parallel=3))
    assert "A cycle of 0.3334 min" in said and "at a cycle of 0.3334 min" in said


def test_the_next_step_after_a_generated_csv_has_its_sides(cli):
    said = cli("generate", "--tasks", 8, "--sides", "left,right", "--out", "g.csv").output
    assert "kitline run g.csv --cycle-time 1 --station-area 3.12 --sides left,right" in said
