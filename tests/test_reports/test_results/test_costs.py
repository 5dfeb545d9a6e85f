import pytest

import kitline
from tests.lines import table

# Three kitted stations and one operator, with 1.5 m² of bins.
KITTED = """
task,time,kit_pick_time,supermarket_time,bin_area,station
a,0.8,0.1,0.3,0.5,1
b,0.8,0.1,0.3,0.5,2
c,0.8,0.1,0.3,0.5,3
"""
SETTINGS = {"cycle_time": 1, "travel_time": 4, "stop_time": 0.5, "trains": "auto"}
COSTS = {"worker_cost": 30, "train_cost": 40, "floor_cost": 8000}
CONTAINER = "task,time,container_pick_time,container_area,container_quantity,station\na,1,1,2,50,1"


@pytest.mark.parametrize(("period", "trains"), [(2, 3), (9, 1)])
def test_each_kind_of_cost(period, trains):
    result = kitline.check(table(KITTED), delivery_period=period, **SETTINGS, **COSTS)
    hourly = {"line_workers": 90, "supermarket": 30, "transport": 220 / period}
    hourly["floor"] = 4 * (0.72 * period + 1.5)
    hourly["total"] = sum(hourly.values())
    document = result.to_dict()
    assert document["costs"]["per_piece"] == pytest.approx({k: x / 60 for k, x in hourly.items()})
    assert document["costs"]["per_year"] == pytest.approx({k: x * 2000 for k, x in hourly.items()})
    assert list(result.costs.per_hour) == pytest.approx(list(hourly.values()))
    assert (document["workers"], document["indicators"]["trains"]) == (4, trains)
    assert f"Beside them: {trains} train driver" in str(result)


def test_a_piece_costs_more_when_fewer_are_made():
    # 12 min of work in a cycle of 10 make 5 pieces an hour in place of 6.
    frame = table("task,time,station\na,12,1")
    assert kitline.check(frame, cycle_time=10, worker_cost=30).costs.per_piece.iloc[-1] == 5
    assert kitline.simulate(frame, cycle_time=10, worker_cost=30).costs.per_piece.iloc[-1] == 6


def test_refills_are_costed_or_said_to_be_free():
    free = kitline.check(table(CONTAINER), cycle_time=2, **COSTS)
    assert "Refills of containers cost nothing" in str(free)
    assert free.to_dict()["costs"]["notes"] and not free.to_dict()["costs"]["per_hour"]["transport"]
    # 30 pieces an hour empty 0.6 containers, at 5 min each: 3 min of a forklift at 40 an hour.
    costed = kitline.check(table(CONTAINER), cycle_time=2, refill_time=5, **COSTS).to_dict()
    assert (costed["costs"]["per_hour"]["transport"], costed["costs"]["notes"]) == (2, [])


def test_without_a_cost_there_is_none():
    result = kitline.check(table(KITTED), **SETTINGS)
    assert result.costs.empty and "costs" not in result.to_dict() and "cost" not in str(result)


@pytest.mark.parametrize(("period", "warned"), [(6, True), (7, False)])
def test_a_train_that_is_busy_over_nine_tenths_of_the_time(period, warned):
    text = str(kitline.check(table(KITTED), delivery_period=period, **SETTINGS))
    assert ("The train is busy 92% of the time" in text, "is busy" in text) == (warned, warned)


def test_tours_never_exceed_what_the_train_can_drive():
    # One is due every 2 min, but takes 5.5.
    settings = SETTINGS | {"trains": 1, "delivery_period": 2, "cycles": 20}
    figures = kitline.simulate(table(KITTED), **settings).to_dict()["indicators"]
    assert figures["tours_per_shift"] == pytest.approx(480 / 5.5)
