"""Each piece of advice is run as it is printed, and must do what its sentence promised."""

import json
import re
import shlex
from pathlib import Path

import pytest

import kitline
from tests.advised import only_the_json
from tests.lines import LEVER_STATIONS, lever, table

TWO_KITS = "task,time,kit_pick_time,supermarket_time,station\na,8,1,4,1\nb,8,1,4,2"
HALVES = "task,time\na,5\nb,5"


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr("reports.pages.html.page", only_the_json)


@pytest.fixture
def advice(cli):
    """Runs a command on a table. It gives the advice, as text and as commands by headline."""

    def ask(text, words):
        Path("my line.csv").write_text(text if isinstance(text, str) else text.to_csv(index=False))
        command, *flags = shlex.split(words)
        said = cli(command, "my line.csv", *flags).stdout.split("What to do next? ")[1]
        steps = re.findall(r"^ *(.+?)\. .*\n    kitline (.*)", said.replace("\n ", ".", 1), re.M)
        return said, dict(steps)

    return ask


@pytest.fixture
def follow(cli):
    def run(command):
        result = cli(*shlex.split(command), "--json")
        assert result.exit_code == 0 and "is not used" not in result.stderr, result.output
        return json.loads(result.stdout)

    return run


def test_from_a_plan_to_the_floor(advice, follow):
    flags = "--column time=t --cycle-time 10 --time-unit s"
    _, steps = advice("task,t,other\na,5,1\nb,3,1", f"plan {flags}")
    assert steps == {"Simulate the plan": f"run 'my line.csv' {flags}"}
    assert follow(steps["Simulate the plan"])["simulation"]["feasible"]
    _, steps = advice(HALVES, "run --cycle-time 20 --cycles 20")
    assert follow(steps["Test it with times that vary"])["simulation"]["lines"][0]["intervals"]
    _, steps = advice(HALVES, "run --cycle-time 20 --cycles 20 --cv 0.1")
    follow(steps["Take it to the floor"])
    assert kitline.check("my line-plan.xlsx").valid


def test_a_checked_plan_is_simulated_as_it_is(advice, follow):
    _, steps = advice("task,time,station\na,5,1\nb,5,2", "check --cycle-time 10")
    assert len(follow(steps["Simulate the plan"])["lines"][0]["workers"]) == 2


def test_broken_rules_are_mended_from_the_given_plan(advice, follow):
    lever(station=LEVER_STATIONS).to_csv("today.csv", index=False)
    _, steps = advice(lever(), "check --plan today.csv --cycle-time 60")
    mended = follow(steps["Mend the broken rules"])
    assert mended["moves"] and kitline.check(lever(), plan=mended).valid


@pytest.mark.parametrize(
    ("cap", "headline", "workers"),
    [("", "Put several workers at a station", 3), ("1", "Lengthen the cycle to 25 min", 1)],
)
def test_no_rebalancing_alone_helps_a_long_task(cap, headline, workers, advice, follow):
    _, steps = advice(f"task,time,station,max_parallel\na,25,1,{cap}", "check --cycle-time 10")
    assert follow(steps[headline])["workers"] == workers


@pytest.mark.parametrize("limit", ["--train-capacity 6", "--travel-time 120"])
def test_safety_kits_cannot_help_a_train_that_is_too_small(limit, advice, follow):
    said, steps = advice(TWO_KITS, f"simulate --cycle-time 10 --cycles 60 {limit}")
    assert "safety" not in said and said.startswith("Give the plan the train that it needs")
    assert follow(steps["Give the plan the train that it needs"])["feasible"]


def test_a_safety_kit_helps_against_late_operators(advice, follow):
    text = "task,time,time_sd,kit_pick_time,supermarket_time,station\na,9.9,0,0.1,9.2,1"
    flags = "--cycle-time 10 --cv 0.2 --delivery-period 1 --cycles 100 --replications 2"
    _, steps = advice(text, f"simulate {flags}")
    before = follow(f"simulate 'my line.csv' {flags}")["lines"][0]
    after = follow(steps["Keep 1 safety kit in each rack"])["lines"][0]
    assert after["lost_to_starvation"] < before["lost_to_starvation"]


def test_an_overloaded_hierarchical_plan(advice, follow):
    text = "task,time,energy\na,0.5,3\nb,0.5,3"
    _, steps = advice(text, "plan --cycle-time 1 --method hierarchical")
    planned = follow(steps["Plan with the integrated method"])
    assert planned["workers"] == 2 and "violations" not in planned


def test_lost_output_is_priced(advice, follow):
    _, steps = advice(HALVES, "run --cycle-time 10 --cv 0.1 --cycles 100 --replications 3")
    priced = follow(steps["Plan for 98% of the nominal output"])
    assert priced["min_output"]["reached"] and priced["min_output"]["target"] == 0.98


def test_no_output_is_suggested_that_one_task_rules_out(advice, follow):
    said, steps = advice("task,time\nlong,10", "run --cycle-time 10 --cv 0.1 --cycles 100")
    assert "task long alone limits the output to 96.2%" in said
    (command,) = steps.values()
    doubled = follow(command)
    assert (doubled["workers"], doubled["min_output"]["reached"]) == (2, True)
    flags = "--cycle-time 10 --cv 0.1 --cycles 100 --max-parallel 2 --min-output 0.99"
    said, steps = advice("task,time,max_parallel\nlong,10,1", f"run {flags}")
    assert "More stations will not do" in said and "more workers" not in said


def test_a_ceiling_above_the_aim_is_no_obstacle(advice, follow):
    # Alone, a task of 9.3 makes 98.7%. Beside a station of 9.8, the line makes under 98%.
    text = "task,time\na,9.3\nb,4.9\nc,4.9"
    said, steps = advice(text, "run --cycle-time 10 --cv 0.1 --cycles 300 --replications 3")
    assert (
        "steady" not in said and follow(steps["Plan for 98% of the nominal output"])["workers"] == 3
    )


def test_buffers_where_stations_hold_each_other_up(advice, follow):
    text = "task,time,station\na,9,1\nb,9,2\nc,9,3"
    flags = "--cycle-time 10 --cv 0.2 --cycles 100 --replications 2 --threads 1"
    _, steps = advice(text, f"simulate {flags}")
    paced = follow(f"simulate 'my line.csv' {flags}")["lines"][0]["output_share"]
    buffered = follow(steps["Put 1 buffer place between the stations"])["lines"][0]
    assert buffered["output_share"] > paced + 0.02


def test_a_buffer_that_still_gains_at_the_end_of_the_sweep(advice, follow):
    flags = "--cycle-time 10 --cv 0.5 --cycles 100 --replications 2 --threads 1 --no-cache"
    _, steps = advice("task,time\na,9.5\nb,9.5\nc,9.5", f"sweep --vary buffer=0,1 {flags}")
    assert steps["Take that buffer"].endswith("--buffer 1")
    assert [row["buffer"] for row in follow(steps["Or try larger ones"])["rows"]] == [1, 2, 3]


def test_buffers_in_place_of_more_workers(advice, follow):
    flags = "--cycle-time 10 --cv 0.1 --cycles 200 --replications 2 --min-output 0.98"
    _, steps = advice("task,time\na,4.8\nb,4.8\nc,4.8\nd,4.8", f"run {flags}")
    buffered = follow(next(x for headline, x in steps.items() if "buffer" in headline))
    assert (buffered["workers"], buffered["min_output"]["reached"]) == (2, True)


def test_a_plan_with_workers_to_spare(advice, follow):
    _, steps = advice("task,time,station\na,5,1\nb,5,2", "check --cycle-time 10")
    assert follow(steps["See whether fewer workers will do"])["workers"] == 1
    assert "fewer" not in advice("task,time,station\na,6,1\nb,5,2", "check --cycle-time 10")[0]


def test_overload_that_another_order_avoids(advice, follow):
    Path("order.txt").write_text("A\nA\nB\nB")
    flags = "--mix A=2,B=2 --cycle-time 10 --drift 3 --sequence order.txt"
    _, steps = advice("task,time:A,time:B,station\na,13,7,1", f"sequence {flags}")
    assert follow(steps["Let Kitline order the units"])["overload"] == 0


def test_overload_that_no_order_avoids(advice, follow):
    # One station has 12 for A, and two A must follow each other.
    text = "task,time:A,time:B\na,6,1\nb,6,1"
    _, steps = advice(text, "run --mix A=3,B=1 --cycle-time 10 --drift 2 --cycles 40")
    balanced = follow(steps["Balance for each model"])
    assert (balanced["workers"], balanced["sequence"]["overload"]) == (2, 0)


def test_a_given_crew_is_not_told_to_add_workers(advice):
    said, _ = advice(HALVES, "run --workers 1 --cv 0.2 --cycles 100 --replications 2")
    assert "--min-output" not in said


def test_running_out_of_time_proves_nothing(advice, follow, monkeypatch):
    flags = "--cycle-time 10 --cv 0.1 --cycles 100 --replications 3 --min-output 0.99"
    with monkeypatch.context() as patch:
        patch.setattr("kitline._loop.min_output.shared_out", _with_no_time_left)
        said, steps = advice(HALVES, f"run {flags} --time-limit 5")
    assert "will not do" not in said and "ran out of time" in said
    assert follow(steps["Search for longer"])["min_output"]["reached"]


def _with_no_time_left(lines, budget):
    return [(line, budget.share(0)) for line in lines]


def test_somebody_near_the_limit(advice, follow):
    # Whichever pair shares a station, the total load is the same. Only kitting a lowers the peak,
    # and that adds load in the supermarket.
    text = (
        "task,time,energy,container_pick_time,container_pick_energy,kit_pick_time,"
        "kit_pick_energy,supermarket_time,supermarket_energy\n"
        "a,0.8,3,0.2,1.1,0.2,0.4,0.2,1.5\nb,0.8,2,,,0.2,0.4,0.2,0.5"
    )
    said, steps = advice(text, "plan --cycle-time 1")
    assert "Station 1 is at 96% of the energy limit" in said or "Station 2 is at 96%" in said
    lower = follow(steps["Lower the peak"])
    assert (lower["workers"], lower["indicators"]["highest_energy_index"]) == (3, 3.4)
    assert "Lower the peak" not in advice(text, "plan --cycle-time 1 --objective peak-energy")[0]


def test_a_larger_crew_moves_less(advice, follow, trials):
    text = "task,time,station\na,5,1\nb,5,2\nc,5,3\nd,5,4"
    said, steps = advice(text, "plan --cycle-time 10 --rebalance")
    crew, moves = map(int, re.search(r"Tried: (\d) workers .* (\d) tasks? to move", said).groups())
    easier = follow(steps["Move less with a larger crew"])
    assert (easier["workers"], easier["changes"]["moved_tasks"]) == (crew, moves)


def test_compare_does_not_take_a_plan_that_makes_less(advice, follow):
    # Kitting a and b lets them share a station with no slack; apart, they never overrun.
    text = "task,time,container_pick_time,kit_pick_time,supermarket_time\n"
    text += "\n".join(f"{task},4,3,1,1" for task in "abcd")
    said, steps = advice(text, "compare --cycle-time 10 --cv 0.1 --cycles 100 --replications 3")
    assert "Take the integrated" not in said
    assert follow(steps["Weigh the output against the workers"])["min_output"]["reached"]


def test_compare_takes_the_plan_with_fewer_workers(advice, follow):
    text = "task,time,container_pick_time,kit_pick_time,supermarket_time\n"
    text += "\n".join(f"{task},4,3,1,1" for task in "abcd")
    _, steps = advice(text, "compare --cycle-time 10 --cycles 20")
    assert follow(steps["Take the integrated plan"])["workers"] == 3


def test_the_recommended_period_is_planned_as_the_study_did(advice, follow):
    flags = "--cycle-time 10 --travel-time 5 --train-cost 40 --floor-cost 8000 --cycles 40"
    flags += " --threads 1"
    _, steps = advice(TWO_KITS, f"periodicity --periods 1-5 {flags}")
    study = follow(f"periodicity 'my line.csv' --periods 1-5 {flags}")
    row = study["rows"][study["recommended"] - 1]
    planned = follow(steps["Plan for that period"])
    assert planned["lines"][0]["delivery_period"] == study["recommended"]
    assert planned["indicators"]["cost_per_piece"] == pytest.approx(row["cost_per_piece"])


def test_no_period_works_with_that_train(advice, follow):
    flags = "--periods 2-3 --cycle-time 10 --train-capacity 2 --cycles 20 --threads 1"
    _, steps = advice(TWO_KITS, f"periodicity {flags}")
    assert follow(steps["Try it with a larger train"])["recommended"] == 3


def test_a_point_of_a_sweep(advice, follow):
    _, steps = advice(HALVES, "sweep --vary cycle_time=7,10 --no-cache --cycles 20 --threads 1")
    planned = follow(steps["Pick a point"])
    assert (planned["workers"], planned["lines"][0]["cycle_time"]) == (1, 10)


def test_a_program_gets_a_python_call():
    source = table(HALVES)
    call = str(kitline.plan(source, cycle_time=10)).splitlines()[-1].strip()
    assert call == "kitline.run(source, cycle_time=10)"
    assert eval(call).simulation.feasible


def test_a_plan_made_without_a_look_at_the_costs(advice, follow):
    text = "task,time,energy,container_pick_time,kit_pick_time,supermarket_time,container_area\n"
    text += "a,5,9,1,1,1,3\nb,2,4,,1,1,"
    flags = "--cycle-time 10 --floor-cost 2000"
    _, steps = advice(text, f"plan {flags}")
    # The rack of 1.2 m² is there for b. With a in it too, no container is.
    assert follow(steps["Plan for the cost"])["costs"]["per_hour"]["floor"] == pytest.approx(1.2)


def test_a_kept_plan_that_is_cheaper_with_a_larger_train(advice, follow):
    flags = "--cycle-time 10 --travel-time 5 --train-cost 40 --train-capacity 4 --cycles 20"
    said, steps = advice(TWO_KITS, f"periodicity --keep-plan --periods 2,5 --threads 1 {flags}")
    # The train is busy a quarter of the time or a tenth: 6 an hour, for 2,000 hours.
    assert "room for 10 kits, period 5 costs 12,000 a year less" in said
    assert follow(steps["Or change the train"])["recommended"] == 5
    assert follow(steps["Deliver at that period"])["feasible"]


def test_no_period_mends_a_kept_plan_that_is_overloaded(advice, follow):
    text = TWO_KITS.replace("4,2", "4,1")
    _, steps = advice(text, "periodicity --keep-plan --periods 2 --cycle-time 10 --cycles 20")
    assert follow(steps["Mend the broken rules"])["simulation"]["feasible"]


def test_a_mix_that_the_plan_does_not_survive(advice, follow):
    text = "task,time:A,time:B,station\na,6,2,1\nb,6,2,1"
    flags = "--vary mix=A=1:5:4,B=1 --cycle-time 10 --drift 9 --cycles 20 --no-cache --threads 1"
    said, steps = advice(text, f"sweep --keep-plan {flags}")
    assert "A=5,B=1" in said and follow(steps["Plan again when the demand shifts"])["workers"] == 2


def test_a_lower_wage_is_no_choice(advice):
    flags = "--vary worker_cost=10,20 --cycle-time 10 --cycles 20 --no-cache --threads 1"
    assert "no point is the best" in advice(HALVES, f"sweep {flags}")[0]


def test_no_rebalancing_alone_helps_a_model_that_is_past_the_drift(advice, follow):
    flags = "--mix A=1,B=1 --cycle-time 10 --drift 1"
    _, steps = advice("task,time:A,time:B,station\na,13,7,1", f"check {flags}")
    assert follow(steps["Allow a drift of 3 min"])["workers"] == 1


def test_a_larger_crew_of_two_lines_moves_less(advice, follow, trials):
    # Closing a station takes one move on line x, and two on line y.
    text = "line,task,time,station\nx,a,5,1\nx,b,5,2\ny,c,2,1\ny,d,2,1\ny,e,2,2\ny,f,2,2"
    said, steps = advice(text, "plan --cycle-time 10 --rebalance")
    assert "moves 3 tasks. Tried: 3 workers (1 more) and 1 task to move." in said
    easier = follow(steps["Move less with a larger crew"])
    assert (easier["workers"], easier["changes"]["moved_tasks"]) == (3, 1)


def test_no_output_is_suggested_that_the_long_tasks_together_rule_out(advice, follow):
    # Each task is done in time with a chance of 86.5%, so all four are with 56%.
    text = "task,time\na,9\nb,9\nc,9\nd,9"
    flags = "--cycle-time 10 --cv 0.1 --on-overrun offline --cycles 200 --replications 2"
    said, steps = advice(text, f"run {flags}")
    assert "would make about 56%" in said and "Plan for" not in said
    assert follow(steps["Allow up to 2 workers at a station"])["min_output"]["reached"]
