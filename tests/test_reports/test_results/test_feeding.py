import pytest

import kitline
from tests.lines import table

HEADER = "task,time,container_pick_time,kit_pick_time,supermarket_time,container_area,bin_area"


def reason_for_a(rows, **settings):
    frame = table(f"{HEADER},station,feeding\n" + "\n".join(rows.split()))
    result = kitline.check(frame, **{"cycle_time": 10} | settings)
    assert result.valid
    return result.parts.reason[0]


@pytest.mark.parametrize(
    ("rows", "settings", "reason"),
    [
        ("a,8,3,1,1,1,1,1,kit", {}, "no time to pick it from a container: 11 of 10 min"),
        ("a,1,3,1,1,2,1,1,kit", {"station_area": 1.5}, "no floor for a container: 2 of 1.5 m²"),
        ("a,1,3,1,1,1,1,1,direct", {"station_area": 1}, "no floor for a rack: 1.2 of 1 m²"),
        ("a,1,3,1,1,1,1,1,direct", {}, "a kit would take a supermarket operator"),
        ("a,1,3,,,1,,1,direct", {}, "the table has no data for a kit"),
        ("a,1,3,1,2,1,1,1,direct b,1,3,1,9,1,1,1,kit", {}, "operator 1, who makes this kit, has"),
        ("a,1,3,1,2,1,1,1,direct b,1,3,1,9,1,1,2,kit", {}, "no operator has time left"),
        ("a,1,3,1,1,1,1,1,direct b,1,3,1,1,1,1,2,kit", {"train_capacity": 9}, "no further rack"),
        ("a,1,3,1,1,1,1,1,direct b,1,3,1,1,1,1,1,kit", {"supermarket_area": 1}, "for its bin"),
        ("a,1,3,1,1,1,1,1,direct b,1,3,1,1,1,1,1,kit", {}, "either way keeps the rules"),
    ],
)
def test_the_reason_is_what_the_other_feeding_would_run_into(rows, settings, reason):
    assert reason in reason_for_a(rows, **settings)


def test_a_pick_list_for_each_kit_and_model(tmp_path):
    (tmp_path / "parts.csv").write_text(
        "task,part,quantity,models,kit_pick_time,supermarket_time\n"
        "a,red,1,A,1,1\na,blue,1,B,1,1\na,bolt,4,,0.1,0.1\nb,cap,1,,1,1\n"
    )
    frame = table("task,time:A,time:B,station\na,2,2,1\nb,2,0,1")
    result = kitline.check(frame, parts=tmp_path / "parts.csv", mix="A=1,B=1", cycle_time=10)
    assert result.picks[["model", "part", "quantity"]].to_numpy().tolist() == [
        *(["A", "red", 1], ["A", "bolt", 4], ["A", "cap", 1]),
        *(["B", "blue", 1], ["B", "bolt", 4]),
    ]
    # A has 4 of work and 2.4 of picking, and B 2 and 1.4.
    figures = result.figures()
    sums = [sum(sum(bars.x) for bars in figures[f"workload:{m}"].data) for m in "AB"]
    assert sums == pytest.approx([6.4, 3.4])
