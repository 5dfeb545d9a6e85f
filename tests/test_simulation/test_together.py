"""Random lines with every rule at once."""

import json
from random import Random

import numpy as np
import pytest

import kitline
from scenarios.plan.checker import check
from simulation.events import event_log
from simulation.measures import measures
from simulation.outcome import Outcome
from simulation.plant import Plant
from simulation.records import NOT_YET
from simulation.replay import replay
from simulation.replication import replicate
from tests.mixed_lines import stations, with_plan

pytestmark = pytest.mark.filterwarnings("ignore")


def kitted(times, workers, picking):
    feeding = ["kit" if any(own) else "direct" for own in zip(*picking.values())]
    columns = {f"supermarket_time{model}": own for model, own in picking.items()}
    operators = [n if fed == "kit" else None for n, fed in enumerate(feeding, 1)]
    return stations(times, workers, kit_pick_time=0, feeding=feeding, operator=operators, **columns)


def random_plant(seed, sound):
    random = Random(seed)
    workers = [random.choice([1, 1, 2, 3]) for _ in range(random.randint(1, 5))]
    most = 10 if sound else 13
    times = {model: [random.randint(1, most * w) for w in workers] for model in "AB"}
    long = [random.choice([0, 3, 10, 17, 20]) for _ in workers]
    picking = {":A": long, ":B": [random.randint(0, 2 * most - t) * bool(t) for t in long]}
    settings = {
        "delivery_period": random.randint(1, 4),
        "safety_kits": random.choice([0, 0, 2]),
        "travel_time": random.choice([0, 5, 20, 33, 90]),
        "stop_time": random.choice([0, 1, 10, 14]),
        "trains": "auto" if sound else random.choice([1, 2, 5, "auto"]),
        "train_capacity": None if sound else random.choice([None, 1, 3, 7]),
        "cv": 0 if sound else random.choice([0, 0.3, 1]),
        "drift": random.choice([0, 4, 10, 23, "unlimited"]),
        "cycles": random.randint(1, 40),
    }
    settings |= random.choice([{}, {"on_overrun": "offline"}, {"buffer": random.randint(0, 2)}])
    own = with_plan(kitted(times, workers, picking), mix="A=1,B=1", **settings)
    assert not (sound and check(*own))
    return Plant.of(*own, random.sample("AAABBB", 6))


@pytest.mark.parametrize("seed", range(60))
def test_a_sound_plan_with_fixed_times_never_starves(seed):
    plant = random_plant(seed, sound=True)
    outcome = Outcome(plant, (measures(replicate(plant, (0, 1))),))
    assert (outcome.means["output_share"], outcome.means["starved_share"]) == (1, 0)
    assert outcome.feasible


@pytest.mark.parametrize("seed", range(30))
def test_kits_and_time_add_up_on_any_plan(seed):
    plant = random_plant(seed, sound=False)
    run = replicate(plant, (0, 1))
    records, log, figures = run.records, event_log(run), measures(run)
    means = Outcome(plant, (figures,)).means
    assert 0 <= means["output_share"] <= 1 and 0 <= means["train_use"] <= 1

    setup, period = run.setup, plant.line.settings.delivery_period
    primed = sum(
        rack.stock
        + period
        + setup.kit_lead
        + sum(setup.load_of(-n - 1)[at] for n in range(rack.tours_to_come))
        for at, rack in enumerate(setup.racks)
    )
    made = sum(end != NOT_YET for ends in records.ends[len(plant.stations) :] for end in ends)
    assert primed + made == sum(records.kits.values())
    assert (
        log.kits[log.event.isin(["delivery", "kit taken"])].between(0, plant.line.rack_size).all()
    )
    for name in plant.worker_names:
        rows = log[log.worker == name]
        assert [0, *rows.end] == [*rows.start, run.end / plant.scale]


def one_rack(**settings):
    return kitline.simulate(kitted([8], [1], {"": [5]}), cycle_time=10, **settings)


def test_trains_leave_in_turn():
    # A tour of 70 and a period of 30 need three trains, which are out 7/9 of the time.
    settings = {"delivery_period": 3, "travel_time": 68, "stop_time": 2}
    result = one_rack(**settings, trains="auto", cycles=90)
    assert result.feasible and result.lines.train_use[0] == pytest.approx(7 / 9)
    tours = result.events().query("event == 'tour' and start > 0").head(4)
    assert list(zip(tours.worker, tours.start)) == [
        *(("train 2", 30), ("train 3", 60), ("train 1", 90), ("train 2", 120))
    ]
    # Two trains bring six kits in 70.
    line = one_rack(**settings, trains=2, cycles=3000).lines.iloc[0]
    assert line.mean_cycle_time == pytest.approx(70 / 6, rel=0.002)
    assert "each of the 2 trains is due every 60" in line.verdict


def test_the_forklift_follows_the_lines_pace():
    # A refill of 6 for every 20 pieces, and a piece every 12.
    frame = stations([12], container_area=1, container_quantity=20)
    result = kitline.simulate(frame, cycle_time=10, refill_time=6)
    assert result.lines.forklift_use[0] == pytest.approx(6 / 20 / 12)


def test_a_replay_shows_why_a_station_starves():
    # The rack starts with two kits, and the train is there after 35.
    result = one_rack(delivery_period=2, travel_time=66, stop_time=2)
    shown = json.loads(json.dumps(replay(result._found.outcomes[0], cycles=4)))
    times = [(v["ready"], v["start"], v["end"]) for v in shown["visits"]]
    assert times == [(0, 0, 8), (10, 10, 18), (20, 35, 43), (43, 43, 51)]
    assert shown["racks"][0]["levels"] == [[0, 2], [0, 1], [10, 0], [35, 2], [35, 1], [43, 0]]
    assert shown["tours"][0]["stops"] == [{"station": 1, "arrive": 33, "unload": 35, "kits": 2}]


@pytest.mark.parametrize("seed", range(12))
def test_a_replay_follows_each_workpiece_along_the_line(seed):
    plant = random_plant(seed, sound=False)
    shown, last = replay(Outcome(plant, ()), cycles=10), {}
    assert shown["visits"]
    for visit in shown["visits"]:
        assert (
            np.diff([visit[key] for key in ("arrive", "ready", "start", "end", "leave")]) >= 0
        ).all()
        before = last.get(visit["workpiece"], visit | {"end": visit["start"]})
        assert before["model"] == visit["model"] and before["end"] <= visit["start"]
        last[visit["workpiece"]] = visit
