"""When the search stops, and which of equal plans it takes."""

import pytest

import kitline
from cp_model.methods.integrated import plan_integrated
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from tests.lines import line, table

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.mark.parametrize("stalls", [True, False])
def test_only_a_search_with_no_given_limit_stops_when_it_stalls(stalls, monkeypatch):
    monkeypatch.setattr("cp_model.search.later_objectives._PATIENCE", 0.15)
    monkeypatch.setattr("cp_model.search.later_objectives._TIE_PATIENCE", 0.05)
    own = line(kitline.generate(tasks=100, seed=1), cycle_time=1, station_area=3.12)
    budget = Budget.start(30 if stalls else 0.8, repeatable=True, stalls=stalls)
    plan = plan_integrated(own, budget, Monitor())
    assert (plan.status, plan.proofs[0].status, plan.stalled) == ("optimal", "feasible", stalls)
    assert budget.left > (15 if stalls else -1) and (stalls or budget.left < 0.2)


def test_ties_go_to_the_lowest_peak():
    peaks = kitline.plan("pump").workloads.groupby("line").energy_index.max()
    assert peaks["preassembly"] == pytest.approx(2.35 / 0.75)  # other such plans reach 3.43


def test_without_energies_ties_go_to_even_workloads():
    frame = table("task,time\na,4\nb,4\nc,2\nd,2")
    stations = kitline.plan(frame, cycle_time=10).tasks.groupby("station").time.sum()
    assert list(stations) == [6, 6]
