import pytest

import kitline
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore")
PARTS = "task,time,container_area,kit_pick_time,supermarket_time,bin_area"


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        ("task,time\na,11\nb,12", {}, "task b takes 12 min, so the cycle time must be at least"),
        # 0.41 × 50 − 0.76 × 5 = 16.7
        ("task,time,energy\na,5,50", {}, "task a needs 16.7 min with the rest"),
        ("task,time,container_area\na,1,3", {"station_area": 2}, "3 m² for its container"),
        (
            f"{PARTS}\na,1,3,1,1,2\nb,1,3,1,1,2",
            {"station_area": 2, "supermarket_area": 3},
            "can only come in kits and need 4 m² of supermarket; there are 3",
        ),
        (
            f"{PARTS}\na,1,3,1,6,2\nb,1,3,1,6,2",
            {"station_area": 2, "max_supermarket_operators": 1},
            "at least 2 operators",
        ),
        (
            "task,time,after,together\na,4,,x\nb,4,a,\nc,4,b,x",
            {},
            "tasks a, b and c must share a station (together 'x', and the tasks between)",
        ),
        (
            "task,time,together,zone\na,1,x,wet\nb,1,x,dry",
            {},
            "task a is in zone 'wet' and task b is in zone 'dry'",
        ),
        (
            "task,time,together,allowed_stations\na,1,x,1\nb,1,x,2-3",
            {},
            "task a is only allowed at station 1 and task b is only allowed at station 2-3",
        ),
        (
            "task,time,after,allowed_stations\na,1,,3\nb,1,a,\nc,1,b,1-2",
            {},
            "task c is only allowed at station 1-2, but cannot come before task a",
        ),
        ("task,time,allowed_stations\na,1,5", {"max_stations": 4}, "max_stations is 4"),
        ("task,time\na,8\nb,8\nc,8", {"max_stations": 2}, "fills 3 stations; max_stations is 2"),
        (
            "task,time\na,6\nb,6\nc,6",
            {"max_stations": 2, "supermarket_area": 9},
            "this rule cannot be kept: max_stations 2. A plan exists with max_stations 3.",
        ),
        (
            "task,time,zone,allowed_stations\na,1,wet,2\nb,1,dry,2\nc,1,wet,1-3",
            {"max_stations": 9},
            "conflict: task a at station 2, task a in zone 'wet', task b at station 2 and task b "
            "in zone 'dry'.",
        ),
        (
            "task,time,station\na,6,1\nb,6,1\nc,6,1",
            {"max_moves": 1},
            "A plan exists with max_moves 2",
        ),
        (
            "task,time,container_area\na,1,2\nb,1,2",
            {"station_area": 3, "method": "hierarchical"},
            "no choice of kits fits station 1 (tasks a and b)",
        ),
        (
            f"{PARTS}\na,1,2,1,1,2\nb,1,2,1,1,2",
            {"station_area": 3.5, "supermarket_area": 1, "method": "hierarchical"},
            "need more than supermarket_area 1",
        ),
    ],
)
def test_infeasible_names_its_cause(text, settings, cause):
    with pytest.raises(kitline.InfeasibleError) as refusal:
        kitline.plan(table(text), cycle_time=10, **settings)
    assert cause in str(refusal.value)


def test_a_light_task_makes_up_for_one_too_heavy_alone():
    # Loads: 0.41 × 30 − 0.76 × 1 = 11.54, and −0.76 × 3 = −2.28
    assert kitline.plan(table("task,time,energy\na,1,30\nb,3,0"), cycle_time=10).workers == 1


def test_running_out_of_time_is_not_infeasible():
    frame = kitline.generate(tasks=200, preset="heavy", seed=1)
    bound = kitline.plan(frame, cycle_time=1, max_supermarket_operators=0, time_limit=0.001)
    assert bound.workers > bound.lower_bound
    with pytest.raises(kitline.NoPlanError, match="One may exist"):
        kitline.plan(
            frame,
            cycle_time=1,
            max_supermarket_operators=0,
            max_stations=bound.lower_bound,
            time_limit=0.001,
        )


def test_a_long_task_names_the_workers_that_would_do():
    frame = table("task,time\na,25\nb,4")
    with pytest.raises(kitline.InfeasibleError, match="--max-parallel 3"):
        kitline.plan(frame, cycle_time=10)
    assert kitline.plan(frame, cycle_time=10, max_parallel=3).workers == 3


@pytest.mark.parametrize(
    ("train", "fixes"),
    [
        # Three racks need 15 kits at period 5, and 12 at period 4.
        ({"train_capacity": 12}, {"train_capacity": 15, "delivery_period": 4}),
        # Their tour takes 40 + 3 × 10 = 70, which is seven cycles.
        ({"travel_time": 40, "stop_time": 10}, {"trains": 2, "delivery_period": 7}),
    ],
)
def test_too_small_a_train_names_the_nearest_that_does(train, fixes):
    frame = table("\n".join([PARTS, *(f"{task},8,9,1,1,1" for task in "abc")]))
    settings = {"cycle_time": 10, "station_area": 3} | train
    with pytest.raises(kitline.InfeasibleError) as refusal:
        kitline.plan(frame, **settings)
    for name, value in fixes.items():
        assert f"{name} {value}" in str(refusal.value)
        assert kitline.plan(frame, **settings | {name: value}).workers == 4
