"""Lines that nothing halts fall behind and catch up. Their intervals must hold all the same."""

import pytest

from simulation.outcome import Outcome, measure
from simulation.plant import Plant
from tests.mixed_lines import stations, with_plan

pytestmark = pytest.mark.filterwarnings("ignore")


def outcomes(frame, count, replications=10, **settings):
    plant = Plant.of(*with_plan(frame, **settings))
    for series in range(count):
        yield Outcome(plant, tuple(measure(plant, (series, r)) for r in range(replications)))


def holds(ends, value):
    return ends[0] <= value <= ends[1]


@pytest.mark.parametrize("line", [{"buffer": 5}, {"drift": "unlimited"}])
def test_a_busy_line_that_keeps_up_has_full_output_in_its_interval(line):
    # No station needs all of the cycle of 10 min, so in the long run 6 pieces leave in an hour.
    trials = list(outcomes(stations([9.5, 9]), 20, cv=0.2, cycles=30, **line))
    assert sum(holds(trial.interval("output_per_hour"), 6) for trial in trials) >= 18
    assert sum(holds(trial.interval("mean_cycle_time"), 10) for trial in trials) >= 18
    assert all(trial.interval("output_share")[1] <= 1 for trial in trials)


def test_the_warm_up_lets_the_backlog_of_a_line_at_its_capacity_build_up():
    # One station with a mean time of exactly the cycle makes 6 an hour in the long run.
    trials = outcomes(stations([10]), 20, buffer=0, cv=0.3, cycles=100)
    assert sum(holds(trial.interval("output_per_hour"), 6) for trial in trials) >= 17


def test_an_overloaded_line_is_not_flattered():
    # The station never waits, so it makes a piece in 12 min: 5 an hour.
    trials = list(outcomes(stations([12]), 20, buffer=0, cv=0.3, cycles=30))
    assert sum(holds(trial.interval("output_per_hour"), 5) for trial in trials) >= 17
    assert all(trial.interval("output_share")[1] < 0.95 for trial in trials)


def test_the_figures_add_up_whether_or_not_the_mean_was_capped():
    trials = list(outcomes(stations([9.5, 9]), 12, 2, buffer=2, cv=0.2, cycles=30))
    assert {trial.means["output_share"] == 1 for trial in trials} == {True, False}
    for trial in trials:
        cycle, workers = trial.means["mean_cycle_time"], trial.workers
        assert trial.means["output_per_hour"] == pytest.approx(60 / cycle) and cycle >= 10
        assert list(workers.work + workers.idle) == pytest.approx([cycle] * 2)
        assert (workers.lost_to_overrun >= 0).all()
        assert workers.lost_to_overrun.sum() == pytest.approx(cycle - 10)
        assert all(holds(trial.interval(name), mean) for name, mean in trial.means.items())


def test_one_cycle_of_parallel_workers_is_no_division_by_zero():
    (trial,) = outcomes(stations([29], [3]), 1, 40, buffer=0, cv=1, cycles=1)
    assert 0 < trial.means["output_share"] <= 1
