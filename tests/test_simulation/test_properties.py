import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kitline
from scenarios.plan.table_plan import table_plan
from simulation.events import event_log
from simulation.plant import Plant
from simulation.records import NOT_YET
from simulation.replication import replicate
from tests.lines import line

STATIONS = st.lists(
    st.tuples(st.integers(0, 13), st.integers(0, 8), st.integers(1, 2)), min_size=1, max_size=4
).filter(lambda stations: any(work for work, *_ in stations))  # the reader refuses all zeros
SETTINGS = st.fixed_dictionaries(
    {
        "cv": st.sampled_from([0, 0.1, 1]),
        "delivery_period": st.integers(1, 4),
        "safety_kits": st.integers(0, 2),
        "travel_time": st.sampled_from([0, 5, 20, 90]),
        "stop_time": st.sampled_from([0, 1, 10]),
        "train_capacity": st.sampled_from([None, 1, 3, 7]),
        "on_overrun": st.sampled_from(["stop", "offline"]),
        "cycles": st.integers(1, 40),
        "seed": st.integers(0, 99),
    }
)


@given(STATIONS, SETTINGS)
@settings(max_examples=200, deadline=None, derandomize=True, database=None)
def test_kits_racks_and_time_add_up(stations, options):
    rows = [
        f"t{n},{work},{work * 6},0,{picking},{n},{'kit' if picking else 'direct'},{operator}"
        for n, (work, picking, operator) in enumerate(stations, 1)
    ]
    header = "task,time,energy,kit_pick_time,supermarket_time,station,feeding,operator"
    own = line("\n".join([header, *rows]), cycle_time=10, **options)
    plant = Plant.of(own, table_plan(own, own.tasks))
    run = replicate(plant, (0, 1))
    records, log = run.records, event_log(run)

    primed = sum(records.first_stock.values()) + options["delivery_period"] * len(plant.served)
    made = sum(end != NOT_YET for ends in records.ends[len(plant.stations) :] for end in ends)
    assert primed + made == sum(records.kits.values())
    used = records.kits["empties"] + records.kits["returned"]
    assert used == options["cycles"] * len(plant.served)

    for station, level in records.first_stock.items():
        changes = log[log.event.isin(["delivery", "kit taken"]) & (log.station == station)]
        assert changes.kits.between(0, own.rack_size).all()
        steps = np.diff([level, *changes.kits])
        assert all(steps[changes.event == "kit taken"] == -1)
        assert all(steps[changes.event == "delivery"] >= 0)

    for worker in plant.workers:
        rows = log[log.worker == worker.name]
        assert [0, *rows.end] == [*rows.start, run.length / plant.scale]


@pytest.mark.filterwarnings("ignore")
def test_a_seed_gives_one_result_on_any_number_of_processes(pump_run, monkeypatch):
    monkeypatch.setattr("kitline._replications._WORTH_PROCESSES", 0)
    monkeypatch.setattr("kitline._parallel.all_cores", lambda: 3)

    def result(threads, seed):
        options = {"cv": 0.1, "cycles": 50, "replications": 3, "threads": threads, "seed": seed}
        document = kitline.simulate("pump", plan=pump_run, **options).to_dict()
        del document["advice"]  # its commands repeat the options that were given
        return document

    assert result(1, seed=5) == result(3, seed=5) != result(1, seed=6)
