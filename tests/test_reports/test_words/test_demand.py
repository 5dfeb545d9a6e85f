"""Will it make the demand? Times are fixed where a figure is worked out by hand."""

from dataclasses import replace

import pytest

import kitline
from reports.pages.demand_charts import demand_charts
from reports.results.demand import class_frame, waterfall
from reports.summary import summary
from reports.tables.demand import way_tables
from reports.tables.plans import lean_cells
from tests.lines import table

# In a shift of 1,000 s, a station with 12.5 s of work lets 80 pieces through.
LATE = "task,time,predecessors,station\na,8,,Door\nb,12.5,a,Trim"
FITS = "task,time,predecessors,station\na,8,,Door\nb,9,a,Trim"
SHIFT = {"time_unit": "s", "shift": 1000}


def simulated(text, **settings):
    return kitline.simulate(table(text), **SHIFT, **settings)._found


def said(found):
    return {answer.question: answer for answer in summary(found).answers}


def test_the_first_answer_is_the_demand_and_the_next_is_the_rest():
    first, second, *_ = summary(simulated(LATE, demand=100)).answers
    assert (first.question, first.headline) == ("Will it make 100?", "No: 80 pieces a shift")
    assert first.tone == "bad"
    assert second.headline == "20 a shift to overruns"
    assert second.details[-1] == "The largest losses: 20 at Trim."


def test_fixed_times_give_no_plain_yes():
    answer = said(simulated(FITS, demand=100))["Will it make 100?"]
    assert answer.headline == "Yes, if times never vary: 100 pieces a shift"


def test_a_yes_names_the_rules_that_it_breaks():
    answer = said(simulated(LATE, demand=70, cycle_time=10))["Will it make 70?"]
    assert answer.headline.endswith("80 pieces a shift, but it breaks 1 rule")
    assert answer.tone == "warn"


@pytest.mark.parametrize("command", [kitline.plan, kitline.check])
def test_without_a_simulation_the_demand_is_not_met(command):
    answer = summary(command(table(FITS), demand=100, **SHIFT)._found).answers[0]
    assert (answer.headline, answer.tone) == ("Not known: this plan was not simulated", "warn")
    slow = summary(command(table(FITS), demand=100, cycle_time=11, **SHIFT)._found).answers[0]
    assert slow.headline == "No: the pace is too slow"
    assert slow.details == ("At a cycle of 11 s, a shift has time for only 90 pieces.",)


def test_some_shifts_are_no_yes():
    found = simulated(FITS, demand=99, cycle_time=10, cv=0.1, replications=40)
    pieces = found.outcomes[0].shifts.pieces
    hits = sum(made >= 99 for made in pieces)
    assert 0 < hits < 38
    answer = said(found)["Will it make 99?"]
    assert answer.headline.startswith(f"Only in {100 * hits / 40:g}% of shifts")
    assert answer.details[0].startswith(f"{hits} of 40 simulated shifts reached it")
    missed, met = demand_charts(found)["shifts"].figure.data
    assert (sum(missed.y), sum(met.y)) == pytest.approx((1 - hits / 40, hits / 40))
    assert max(missed.x) < 99 <= min(met.x)


@pytest.mark.parametrize("pace", [{"demand": 100}, {"cycle_time": 10}])
def test_fewer_than_today_is_said_first(pace):
    found = replace(simulated(LATE, **pace), today=simulated(FITS, **pace))
    first = summary(found).answers[0]
    assert first.headline == "No: 80 pieces a shift, 20 fewer than today's line"
    assert first.details[0].startswith("Today's line makes 100 with 2 workers")
    (beside,) = way_tables(found)
    assert list(beside.frame["Pieces per shift"]) == ["100", "80"]


def test_without_a_demand_a_shift_is_counted_too():
    assert said(simulated(LATE, cycle_time=10))["What does a shift make?"].headline == "80 pieces"


def test_several_lines_count_with_the_worst():
    text = "line,task,time,station\nbody,a,8,1\nlid,b,12.5,1"
    found = simulated(text, demand=100)
    details = said(found)["Will it make 100?"].details
    assert "Each shift counts with its worst line: body makes 100 and lid makes 80." in details
    assert waterfall(found).line.line.name == "lid"


def test_the_waterfall_adds_up_over_causes_stations_and_lines():
    rows = "".join(f"{line},{line}{k},9,{k}\n" for line in "xy" for k in range(1, 9))
    failing = {"cv": 0.1, "mtbf": 2000, "mttr": 30, "replications": 12}
    result = kitline.simulate(
        table(f"line,task,time,station\n{rows}"), demand=100, **SHIFT, **failing
    )
    fall = waterfall(result._found)
    assert set(fall.by_cause) == {"overrun", "breakdown", "other_lines"}
    assert len(fall.steps()) < len(fall.losses)
    assert 100 - sum(loss.pieces for loss in fall.losses) == pytest.approx(result.pieces_per_shift)
    shown = sum(step.pieces for step in fall.steps())
    assert 100 - shown == pytest.approx(result.pieces_per_shift, abs=0.1)


@pytest.mark.parametrize("demand", [3, 50, 51, 400])
def test_no_class_of_shifts_straddles_the_demand(demand):
    classes = class_frame([range(10, 110)], demand, 8)
    assert classes[0].sum() == 100
    assert not ((classes.low < demand) & (demand <= classes.high)).any()


def test_a_way_to_a_service_level_claims_no_proof():
    planned = kitline.run(table(FITS), demand=90, cycle_time=10, **SHIFT)._found
    assert said(planned)["Is that proven?"].tone == "good"
    answers = said(replace(planned, ending="reached"))
    assert answers["Is that proven?"].headline == "No: it is the best way that was found"
    assert answers["What does it take?"].headline == "2 workers and a cycle of 10 s"
    assert "10.0% shorter than the takt of 11.11 s" in answers["What does it take?"].details[0]


def test_the_objective_output_claims_no_proof():
    found = kitline.run(table(FITS), cycle_time=10, objective="output", **SHIFT)._found
    assert said(found)["Is that proven?"].headline == "The workers are, but the output is not"


def test_the_nearest_way_is_shown_where_none_is_found():
    found = kitline.run(table(FITS), demand=120, cycle_time=10, **SHIFT)._found
    answers = said(replace(found, ending="time"))
    headline = "No way was found: the nearest makes 100 pieces a shift"
    assert answers["Will it make 120?"].headline == headline
    assert "What comes nearest?" in answers
    assert answers["Is that proven?"].details == (
        "The search ran out of time, which rules nothing out.",
    )


def test_options_are_a_table_with_the_chosen_one_marked():
    two = simulated(FITS, demand=100, cycle_time=10)
    one = simulated(FITS.replace("Trim", "Door"), demand=100, cycle_time=20)
    (ways,) = way_tables(replace(two, options=(one, two)))
    assert ways.frame.to_numpy().tolist() == [
        ["Another way", "1", "20", "50", "0% of shifts"],
        ["► This plan", "2", "10", "100", "100% of shifts"],
    ]


@pytest.mark.parametrize("pace", [{"cycle_time": 10}, {"target_efficiency": "80%"}])
def test_the_takt_is_that_of_the_demand(pace):
    cells = lean_cells(simulated(FITS, demand=80, **pace).lines[0])
    assert (cells["Takt time"], cells["Cycle time"]) == (("12.5", "s"), ("10", "s"))


def test_the_conditions_name_what_the_figures_rest_on():
    found = simulated(FITS, demand=80, cycle_time=10, cv=0.1, buffer=2, mtbf="4h", mttr="5min")
    assert summary(found).conditions == {
        "Pace": "A piece every 10 s (takt 12.5 s), in a shift of 16.67 min",
        "Spread": "Times vary by 10% of their mean",
        "Buffers": "2 places between two stations; the line is unpaced",
        "Failures": "A station fails every 4 h of work, for 5 min",
    }


def test_a_study_does_not_state_what_it_varies():
    study = kitline.sweep(table(FITS), vary={"buffer": [0, 1]}, cycle_time=10, threads=1, **SHIFT)
    assert summary(study._found).conditions["Buffers"] == "Varied in this study"


def test_a_study_says_where_the_demand_is_made():
    vary = {"cycle_time": [10, 20]}
    study = kitline.sweep(table(FITS), vary=vary, demand=100, threads=1, **SHIFT)
    first = summary(study._found).answers[0]
    assert (first.question, first.headline) == ("Will it make 100?", "At 1 of 2 points")
    assert first.details[1].endswith("50 pieces at cycle_time 20 to 100 at cycle_time 10.")


def test_a_comparison_says_it_for_both_methods():
    first = summary(kitline.compare(table(FITS), demand=100, **SHIFT)._found).answers[0]
    assert first.headline == "Yes, if times never vary: 100 pieces a shift"
    assert "The hierarchical one makes 100" in first.details[0]
