import pytest

import kitline
from tests.lines import table

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SHORT = {"sides": "left,right", "cycle_time": 10, "threads": 1, "cycles": 20}
# One worker for each side would do, but at one position b would end at 12. So it takes two.
CHAIN = "task,time,predecessors,side\na,6,,L\nb,6,a,R"
# At one position, only a's kit lets b end in time: 4 + 1 + 5 against 4 + 3 + 5.
KITS = """
task,time,predecessors,side,container_pick_time,kit_pick_time,supermarket_time
a,4,,L,3,1,1
b,5,a,R,,,
"""


def test_a_sweep_varies_the_positions_and_keeps_its_points_apart(tmp_path):
    for _ in range(2):  # the second comes from the cache
        study = kitline.sweep(table(CHAIN), vary={"max_positions": "1,2"}, cache=tmp_path, **SHORT)
        assert list(study.rows.status) == ["infeasible", "optimal"]
        assert list(study.rows.loc[1, ["workers", "positions"]]) == [2, 2]
    with pytest.raises(kitline.InputError, match="'sides' is no setting that can be varied"):
        kitline.sweep(table(CHAIN), vary={"sides": ["left,right"]}, cache=False, **SHORT)


def test_the_kitting_study_sees_the_waits():
    rows = kitline.kitting(table(KITS), max_positions=1, **SHORT).rows.set_index("policy")
    assert rows.status["direct"] == "infeasible" and rows.workers["best"] == 3
    rows = kitline.kitting(table(KITS), **SHORT).rows.set_index("policy")
    assert list(rows.workers[["direct", "kit", "best"]]) == [2, 3, 2]


def test_the_train_stops_at_a_side_of_a_position():
    train = {"travel_time": 2, "stop_time": 1, "max_positions": 1}
    study = kitline.periodicity(table(KITS), periods="2", **SHORT | train)
    assert list(study.timetable.stop) == ["supermarket", "1L", "supermarket"]


def test_a_crew_gets_its_cycle_with_the_proof_of_its_positions():
    result = kitline.plan(table(CHAIN), sides="left,right", workers=2, max_positions=1, threads=1)
    assert "A cycle of 12 min" in str(result)
    assert "With this crew and this cycle, no plan has fewer than 1 position (optimal)" in str(
        result
    )
