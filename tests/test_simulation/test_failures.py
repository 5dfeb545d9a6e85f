from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np
import pytest

import kitline
from scenarios.plan.table_plan import table_plan
from simulation.draws import draw
from simulation.losses import LOSSES
from simulation.plant import Plant
from simulation.replication import replicate
from simulation.setup import Setup
from tests.lines import line, table

pytestmark = pytest.mark.filterwarnings("ignore")
FULL = table("task,time,station\na,4,1\nb,6,1")
# Both tasks take a kit, and fill the cycle of 10 with it.
KITS = table(
    "task,time,kit_pick_time,supermarket_time,energy,station,feeding,operator\n"
    "a,9,1,1,30,1,kit,1\nb,9,1,1,30,2,kit,1"
)
EVERY_CAUSE = {"cv": 0.1, "mtbf": 200, "mttr": 8, "kit_error_rate": "3%", "kit_error_time": 6}
EVERY_CAUSE |= {"travel_time": 45, "train_cv": 0.3}


def figures(frame, **settings):
    return kitline.simulate(frame, cycle_time=10, **settings).to_dict()["lines"][0]


def plant_of(frame, **settings):
    own = line(frame, cycle_time=10, **settings)
    return Plant.of(own, table_plan(own, own.tasks))


@pytest.mark.parametrize(
    ("mtbf", "mttr", "settings"), [(90, 10, {}), (5, 1, {}), (40, 10, {"buffer": 1, "cv": 0.2})]
)
def test_a_full_station_makes_its_availability(mtbf, mttr, settings):
    result = figures(FULL, mtbf=mtbf, mttr=mttr, cycles=20_000, replications=2, **settings)
    assert result["output_share"] == pytest.approx(mtbf / (mtbf + mttr), abs=0.005)
    assert result["workers"][0]["work"] == pytest.approx(10, abs=0.03)
    assert result["workers"][0]["down"] == pytest.approx(10 * mttr / mtbf, rel=0.05)
    assert not result["lost_to_kit_errors"] and "breakdowns cost" in result["verdict"]


def test_failures_are_poisson_and_repairs_exponential():
    # With 2 failures of 3 each on average, the sum is 0 with chance e^-2, and has variance 2·2·9.
    plant = plant_of(FULL, mtbf=5, mttr=3, cycles=100_000)
    repairs = draw(Setup(plant), (0, 1)).mishaps[0][0] / plant.scale
    assert (repairs == 0).mean() == pytest.approx(exp(-2), abs=0.004)
    assert (repairs.mean(), repairs.var()) == pytest.approx((6, 36), rel=0.03)
    assert abs(np.corrcoef(repairs[1:], repairs[:-1])[0, 1]) < 0.01


def test_idle_time_absorbs_short_repairs_and_a_column_names_the_station():
    # Station 2 has 4 to spare. One failure in 100 pieces overruns that by 4·e^-1 on average.
    frame = table("task,time,mtbf,mttr,station\na,10,,,1\nb,6,600,4,2")
    result = figures(frame, breakdowns=True, cycles=100_000, replications=1)
    first, second = (worker["lost_to_breakdown"] for worker in result["workers"])
    assert first == 0 and second == pytest.approx(0.04 * exp(-1), rel=0.2)
    assert result["lost_to_overrun"] == 0


def test_kit_errors_halt_the_line_and_cost_no_energy():
    # The line halts for 5 if either of its two kits is wrong: 1 - 0.9² of the cycles.
    result = figures(KITS, kit_error_rate="10%", kit_error_time=5, cycles=10_000, replications=1)
    assert result["lost_to_kit_errors"] == pytest.approx(5 * 0.19, rel=0.06)
    assert result["mean_cycle_time"] == pytest.approx(10 + result["lost_to_kit_errors"])
    station = result["workers"][0]
    assert station["work"] == 10
    assert station["energy_index"] * result["mean_cycle_time"] == pytest.approx(30)


def test_each_drive_and_stop_of_the_train_has_its_spread():
    # Two drives of 10 and two stops of 5, each with a cv of 0.2: a variance of 2·4 + 2·1.
    plant = plant_of(KITS, travel_time=20, stop_time=5, train_cv=0.2, cycles=10_000, safety_kits=9)
    tours = replicate(plant, (0, 1)).records
    stops = np.array(tours.stops).reshape(-1, 7)
    waited = np.bincount(stops[:, 0], stops[:, 3] - stops[:, 2])[:1900]
    left, back, _ = np.array(tours.tours[:1900]).T
    driven = (back - left - waited) / plant.scale
    assert (driven.mean(), driven.std()) == pytest.approx((30, sqrt(10)), rel=0.05)
    assert figures(KITS, travel_time=40, train_cv=0.5)["lost_to_starvation"] > 0
    assert figures(KITS, travel_time=40)["lost_to_starvation"] == 0


@pytest.mark.parametrize("settings", [{}, {"drift": 4}, {"buffer": 1}, {"on_overrun": "offline"}])
def test_the_losses_add_up(settings):
    result = kitline.simulate(KITS, cycle_time=10, shift="2000min", **EVERY_CAUSE, **settings)
    (own,) = result.to_dict()["lines"]
    assert sum(own[name] for name in LOSSES) == pytest.approx(own["mean_cycle_time"] - 10)
    for name in LOSSES:
        assert result.activity[name].sum() == pytest.approx(own[name])
        assert own[name] > 0 or "on_overrun" in settings
    assert result.losses.pieces.sum() == pytest.approx(200 - result.pieces_per_shift)
    assert ("unfinished" in set(result.losses.cause)) == ("on_overrun" in settings)
    events = result.events().query("worker == 'station 2'")
    assert {"breakdown", "kit error"} <= set(events.event)
    assert list(events.start[1:]) == list(events.end[:-1])


def test_each_cause_and_each_task_keeps_its_random_numbers():
    def drawn(frame, **settings):
        return draw(Setup(plant_of(frame, cv=0.1, **settings)), (0, 1))

    failing = {"mtbf": 50, "mttr": 5}
    plain, broken = drawn(KITS), drawn(KITS, **failing)
    both = drawn(KITS, **failing, kit_error_rate=0.1, kit_error_time=2, cycles=500)
    assert (broken.work[:2] - broken.mishaps[0] == plain.work[:2]).all()
    assert (both.mishaps[0][:, :50] == broken.mishaps[0]).all() and broken.mishaps[0].any()
    swapped = drawn(KITS.assign(station=[2, 1]), **failing)
    assert (swapped.mishaps[0][::-1] == broken.mishaps[0]).all()


def test_a_shift_is_counted_by_the_clock():
    # Each cycle takes 12, so 480 min hold 40 pieces. At the cycle of 10 they hold 48.
    slow = kitline.simulate(FULL.assign(time=6), cycle_time=10, demand=41)
    assert (slow.pieces_per_shift, slow.demand_met) == (40, 0)
    assert slow.losses.to_dict("records") == [
        {"line": "line", "station": 1, "cause": "overrun", "pieces": 8}
    ]
    for settings in ({}, {"buffer": 2}, {"cycles": 7}, {"drift": "unlimited"}):
        kept = kitline.simulate(FULL, demand=47, **settings)
        assert (kept.pieces_per_shift, kept.demand_met) == (47, 1) and kept.losses.empty
    assert kitline.simulate(FULL, cycle_time=10).demand_met is None


def test_the_share_of_shifts_that_meet_the_demand():
    # Offline, each of 48 pieces is good with the chance p, so all are with p^48.
    variance = log(1.01)
    p = NormalDist(log(8) - variance / 2, sqrt(variance)).cdf(log(10))
    frame = table("task,time,station\na,8,1")
    result = figures(frame, cv=0.1, on_overrun="offline", demand=48)
    assert (result["shifts"], result["replications"]) == (200, 10)
    low, high = result["intervals"]["demand_met"]
    assert low < p**48 < high < low + 0.15
    assert result["pieces_per_shift"] == pytest.approx(48 * p, abs=0.15)
    assert figures(frame, cv=0.1, on_overrun="offline", demand=30)["shifts"] == 10
    assert figures(frame, cv=0.1, demand=48, replications=4)["shifts"] == 4


def test_each_shift_counts_with_its_worst_line():
    frame = table("line,task,time,station\nX,a,9,1\nY,b,9,1")
    result = kitline.simulate(frame, cycle_time=10, cv=0.1, on_overrun="offline", demand=41)
    x, y = (np.array(outcome.shifts.pieces) for outcome in result._found.outcomes)
    assert list(result.shifts.pieces) == list(np.minimum(x, y))
    assert result.demand_met == pytest.approx(((x >= 41) & (y >= 41)).mean())
    indicators = result.to_dict()["indicators"]
    assert indicators["pieces_per_shift"] < min(x.mean(), y.mean())
    assert indicators["demand_met"] == result.demand_met


def test_auto_goes_on_until_a_tenth_of_a_point():
    result = figures(FULL, cv=0.05, replications="auto")
    low, high = result["intervals"]["output_share"]
    assert result["replications"] > 10 and 0.001 < high - low <= 0.002
    assert figures(FULL, replications="auto")["replications"] == 1


def test_an_occasional_task_is_played_whole():
    # The plan counts 6 + 2. Every tenth piece takes 26, and halts the line for 16.
    frame = table("task,time,frequency,station\na,6,1,1\nb,20,0.1,1")
    result = kitline.simulate(frame, cycle_time=10, column={"frequency": "frequency"}, cycles=100)
    (own,) = result.to_dict()["lines"]
    assert (own["mean_cycle_time"], own["overrun_share"]) == (11.6, 0.1)
    assert own["workers"][0]["work"] == 8
    work = result.events().query("event == 'work'")
    assert list(work.cycle[work.end - work.start > 6]) == list(range(10, 101, 10))


def test_an_occasional_task_keeps_its_average_in_any_order_of_models():
    frame = table("task,time:A,time:B,frequency,station\na,8,2,0.5,1")
    settings = {"mix": "A=1,B=1", "column": {"frequency": "frequency"}, "cycles": 100}
    assert figures(frame, **settings)["workers"][0]["work"] == 2.5
