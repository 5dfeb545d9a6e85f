"""Each person works at their own pace."""

from math import erf, log, log1p, sqrt

import pytest

import kitline
from scenarios.files.loading import load
from scenarios.plan.table_plan import table_plan
from simulation.ceiling import output_ceiling
from simulation.draws import draw
from simulation.plant import Plant
from simulation.quick.estimator import Estimator
from simulation.setup import Setup
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore:.*(no precedence|no skill is marked)")
CREW = "worker,weld\nAnn,200%\nBen,50%"


def line_of(rows, **settings):
    line = load(table(rows), {"crew": table(CREW), "time_unit": "s"} | settings).lines[0]
    return line, table_plan(line, line.tasks)


def seconds(line, plan):
    plant = Plant.of(line, plan)
    return draw(Setup(plant), [0]).work[0] / plant.scale


def test_parallel_workers_each_take_their_own_time():
    rows = "task,time,skill,station,person\na,20,weld,1,Ann+Ben"
    assert list(seconds(*line_of(rows, cycle_time=20, max_parallel=2))[:4]) == [10, 40, 10, 40]


def test_a_slower_persons_times_spread_in_proportion():
    rows = "task,time,time_sd,skill,station,person\na,20,2,weld,1,Ben"
    times = seconds(*line_of(rows, cycle_time=60, cycles=20_000))
    assert (times.mean(), times.std()) == pytest.approx((40, 4), rel=0.02)


def test_the_quick_estimate_plays_each_turn():
    # Ben's 60 s overrun his two cycles, and Ann's 15 s do not: every other piece is good.
    rows = "task,time,skill,station,person\na,30,weld,1,Ann+Ben"
    line, plan = line_of(rows, cycle_time=20, max_parallel=2, on_overrun="offline")
    assert Estimator()(line, plan).output_share.mean() == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("settings", [{}, {"drift": 5}, {"buffer": 1}], ids=str)
def test_the_quick_estimate_agrees_with_simpy(settings):
    rows = "task,time,skill,station,person\na,19,,1,Cy\nb,19,weld,2,Ann+Ben"
    crew = table(CREW + "\nCy,")
    line, plan = line_of(rows, crew=crew, cycle_time=20, max_parallel=2, cv=0.2, **settings)
    played = kitline.simulate(
        table(rows),
        crew=crew,
        time_unit="s",
        cycle_time=20,
        max_parallel=2,
        cv=0.2,
        replications=4,
        **settings,
    )
    estimated = Estimator()(line, plan).output_share.mean()
    assert estimated == pytest.approx(played._found.output_share, abs=0.006)


def test_the_ceiling_is_that_of_the_quickest_person_present():
    rows = "task,time,time_sd,skill,station\na,20,4,weld,1"
    settings = {"cycle_time": 11, "on_overrun": "offline"}
    sigma = sqrt(log1p(0.2**2))
    within = (1 + erf((log(11 / 10) + sigma**2 / 2) / sigma / sqrt(2))) / 2
    assert output_ceiling(line_of(rows, **settings)[0])[0] == pytest.approx(within)
    assert output_ceiling(line_of(rows, **settings, absent="Ann")[0])[0] < 1e-6
