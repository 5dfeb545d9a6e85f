import pytest

import kitline
from tests.advised import follow_all_advice, only_the_json
from tests.lines import table
from tests.test_reports.sided import LINE, SIDES, checked

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

LATE = "task,time,predecessors,station\na,4,c,1L\nb,3,,1L\nc,4,,1R"
STUCK = "task,time,predecessors,station\na,1,d,1L\nb,1,,1L\nc,1,b,1R\nd,1,,1R"
REFUSED = {"--buffer", "--max-buffer", "--max-parallel", "--method", "compare"}


def advice_of(result):
    return result.to_dict()["advice"]


@pytest.mark.parametrize("text", [LATE, STUCK])
def test_another_order_of_work_is_named_and_mends_the_plan(text):
    (piece,) = advice_of(checked(text))
    assert "At 1L, do task b just before task a." in piece["text"]
    assert piece["command"][piece["command"].index("--max-moves") + 1] == "0"
    mended = table(text).assign(station_order=lambda rows: rows.task.map({"b": 1, "a": 2}))
    assert kitline.check(mended, **SIDES).valid
    assert kitline.plan(table(text), max_moves=0, **SIDES).moves.empty


def test_no_order_is_promised_where_none_helps():
    # b cannot start before 6, whatever the order, and takes 3.
    (piece,) = advice_of(checked(cycle_time=8.5))
    assert piece["text"].startswith("Mend the broken rules. A rebalancing also chooses")
    assert "--max-moves" not in piece["command"]


def test_an_order_is_not_called_enough_beside_another_broken_rule():
    (piece,) = advice_of(checked(LATE + "\nd,1,,2L", max_positions=1))
    assert piece["text"].startswith("Mend the broken rules.")


def test_a_task_that_is_too_long_gets_a_longer_cycle_and_no_second_worker():
    (piece,) = advice_of(checked(cycle_time=5.5))
    assert piece["text"].startswith("Lengthen the cycle to 6 s.")


@pytest.mark.parametrize(
    "question",
    [
        {"cv": 0.3},
        {"cv": 0.3, "demand": 360, "shift": "1h"},
        {"cv": 0.3, "demand": 700, "shift": "1h"},
        {"cycle_time": None, "workers": 9},
    ],
)
def test_advice_offers_nothing_that_sides_refuse(question):
    short = {"cycles": 50, "replications": 2, "threads": 1}
    command = kitline.run if "workers" in question else kitline.simulate
    advice = advice_of(command(table(LINE), **SIDES | question | short))
    assert advice and not any(REFUSED & set(piece.get("command", ())) for piece in advice)


@pytest.mark.slow
@pytest.mark.usefixtures("trials")
@pytest.mark.parametrize("seed", range(60))
def test_random_advice_can_be_followed(seed, cli, monkeypatch):
    monkeypatch.setattr("reports.pages.html.page", only_the_json)
    for piece in follow_all_advice(cli, seed, sides=2 + seed % 2):
        assert not REFUSED & set(piece.get("command", ()))
