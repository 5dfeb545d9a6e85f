from fractions import Fraction
from random import Random

import pytest

import kitline
from scenarios.plan.checker import check
from scenarios.plan.table_plan import table_plan
from scenarios.plan.timetable import loading_list
from simulation.measures import measures
from simulation.outcome import Outcome
from simulation.plant import Plant
from simulation.quick.estimator import Estimator
from simulation.replay import replay
from simulation.replication import replicate
from tests.lines import line, table

pytestmark = pytest.mark.filterwarnings("ignore")

# A cycle opens 1/2 + 1/5 + 1/20 = 0.75 boxes, at two stations.
BOXES = """task,time,container_area,container_quantity,delivered_by,station
a,9,0.5,2,train,1
b,4,0.5,5,train,2
c,4,0.25,20,train,2
d,9,1,10,forklift,3"""
HEADER = (
    "task,time,container_pick_time,container_area,container_quantity,delivered_by,"
    "kit_pick_time,supermarket_time,station,feeding,operator,workers"
)


def plant_of(text, sequence=(), **settings):
    own = line(text, cycle_time=10, boxes_by_train=True, **settings)
    return Plant.of(own, table_plan(own, own.tasks), sequence)


def drawn_plant(random, **settings):
    rows = []
    for station in range(1, random.randint(2, 5)):
        workers = random.choice([1, 1, 2])
        for task in "ab":
            time, quantity = random.randint(1, 5 * workers), random.choice([0.4, 1, 2, 3, 7, 20])
            fed = random.choice(["direct,", "direct,", "kit,1"])
            rows.append(
                f"{task}{station},{time},0,1,{quantity},train,0,1,{station},{fed},{workers}"
            )
    settings = {
        "delivery_period": random.randint(1, 7),
        "safety_boxes": random.choice([0, 0, 1]),
        "travel_time": random.choice([0, 5, 20, 90]),
        "stop_time": random.choice([0, 1, 10]),
        "trains": "auto",
        "max_parallel": 2,
        "cycles": 60,
        **random.choice([{}, {}, {"buffer": 0}, {"buffer": 2}, {"drift": 5}]),
    } | settings
    return plant_of("\n".join([HEADER, *rows]), **settings)


def test_with_fixed_times_no_valid_plan_starves_or_needs_more_places():
    for seed in range(80):
        plant = drawn_plant(Random(seed))
        assert not check(plant.line, plant.plan), seed
        run = replicate(plant, (0, 1))
        assert not run.starved[:, : plant.warm_up + plant.cycles].any(), seed
        figures = measures(run)
        assert figures.line["output_share"] == 1, seed
        played = replay(Outcome(plant, (figures,)), 60)
        for stock in (*played["boxes"], *played["racks"]):
            assert all(0 <= level <= stock["capacity"] for _, level in stock["levels"]), seed


def test_no_train_and_no_luck_brings_the_line_to_a_deadlock():
    for seed in range(40):
        random = Random(seed)
        capacity, trains = random.choice([1, 3, 9, None]), random.choice([1, 2])
        hard = {"cv": 0.5, "train_cv": 0.5, "train_capacity": capacity, "trains": trains}
        run = replicate(drawn_plant(random, cycles=15, **hard), (0, 1))
        assert measures(run).line["output_share"] > 0, seed
        loads = zip(run.records.tours, run.records.boxes_on_tours)
        for (left, _, kits), boxes in loads:
            assert left < 0 or kits + boxes <= (capacity or 1000), seed


@pytest.mark.parametrize("period", range(1, 13))
def test_a_line_of_boxes_alone_follows_the_closed_form(period):
    # The train brings a period's boxes, or 6, in each tour of 25 + 2 · 5, at most once a period.
    tour, due = 35, 10 * period
    share = min(1, due / tour, 6 / (0.75 * period))
    plant = plant_of(
        BOXES, delivery_period=period, travel_time=25, stop_time=5, train_capacity=6, cycles=3000
    )
    figures = measures(replicate(plant, (0, 1))).line
    assert figures["output_share"] == pytest.approx(share, rel=0.005)
    assert figures["train_use"] == pytest.approx(min(1, tour / due), rel=0.005)
    assert figures["boxes_per_tour"] == pytest.approx(min(6, 0.75 * period), rel=0.005)
    estimated = Estimator()(plant.line.with_settings(shift=Fraction(10_000)), plant.plan)
    assert estimated.output_share[0] == pytest.approx(share, rel=0.01)


def test_a_late_train_empties_a_box_and_safety_boxes_cover_it():
    late = {"cycle_time": 10, "boxes_by_train": True, "delivery_period": 4, "cycles": 300}
    late |= {"travel_time": 30, "train_cv": 0.6, "trains": 3, "replications": 3}
    bare, safe = (
        kitline.simulate(table(BOXES), safety_boxes=spare, **late).to_dict()["lines"][0]
        for spare in (0, 8)
    )
    assert bare["short_of_boxes_share"] == bare["starved_share"] > 0
    assert bare["lost_to_starvation"] > 0
    assert safe["output_share"] == 1


def test_the_loading_list_is_what_the_simulated_train_brings():
    mixed = """task,time,container_area,container_quantity,delivered_by,station,models
    a,9,0.5,2,train,1,A
    b,4,0.5,3,train,2,B
    c,4,0.5,3,train,2,"""
    plant = plant_of(mixed, "AAB", mix={"A": 2, "B": 1}, travel_time=25, delivery_period=3)
    run = replicate(plant, (0, 1))
    brought = {(tour + 1, at): n for tour, at, _, n in run.records.box_stops if n and tour < 9}
    loads = [load for load in loading_list(plant.line, plant.plan, "AAB") if load.tour <= 9]
    assert brought == {(x.tour, x.station): sum(x.boxes.values()) for x in loads}
    # Nine tours serve 18 of A and 9 of B.
    assert [sum(x.boxes.get((task, ""), 0) for x in loads) for task in "abc"] == [9, 3, 9]


@pytest.mark.parametrize(("safety_boxes", "starves"), [(0, True), (3, False)])
def test_a_run_of_one_model_can_need_more_places_than_the_average(safety_boxes, starves):
    # Eight of A in a row open eight boxes, and the average gives 1 + 8 / 2 places.
    rows = "task,time,container_area,container_quantity,delivered_by,station,models\n"
    rows += "a,4,1,1,train,1,A\nb,4,,,,1,"
    mix = {"mix": {"A": 1, "B": 1}, "delivery_period": 8, "safety_boxes": safety_boxes}
    plant = plant_of(rows, "A" * 8 + "B" * 8, cycles=64, **mix)
    figures = measures(replicate(plant, (0, 1))).line
    assert (figures["short_of_boxes_share"] > 0) == starves
