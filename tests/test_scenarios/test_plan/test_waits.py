from dataclasses import replace
from fractions import Fraction

from scenarios.line.lines import Line
from scenarios.line.settings import Layer, resolve
from scenarios.line.tasks import Task
from scenarios.plan.changes import changes
from scenarios.plan.checker import check
from scenarios.plan.plans import arrange
from scenarios.plan.stations import with_station
from scenarios.plan.table_plan import as_today, table_plan
from scenarios.plan.waits import Timing, timings
from scenarios.plan.workloads import workloads


def line_of(*tasks, **settings):
    settings = {"cycle_time": 10, "sides": "left,right"} | settings
    return Line("line", tasks, resolve([Layer(settings)], "s"))


def task(name, time, after="", **columns):
    return Task(id=name, time=Fraction(time), predecessors=tuple(after), **columns)


def plan_of(line, *stations):
    station_of = {name: k for k, own in enumerate(stations, 1) for name in own}
    return arrange(line, station_of, (), order="".join(stations))


def messages(line, plan):
    return [(each.rule, each.message) for each in check(line, plan)]


def test_a_task_starts_when_its_predecessor_on_the_other_side_has_ended():
    line = line_of(task("a", 2), task("b", 3, "c"), task("c", 6))
    plan = plan_of(line, "ab", "c")
    assert timings(line, plan, workloads(line, plan))["b"] == Timing(1, 6, 9, 4, "c")
    assert messages(line, plan) == []


def test_a_wait_that_runs_past_the_cycle_is_a_broken_rule():
    line = line_of(task("a", 2), task("b", 5, "c"), task("c", 6))
    assert messages(line, plan_of(line, "ab", "c")) == [
        ("waits", "1L ends at 11 s, after waiting 4 s for task c at 1R; it has 10 s")
    ]
    assert messages(line, plan_of(line, "a", "c", "b")) == []


def test_each_model_must_end_within_the_cycle_and_the_drift():
    slow_for_b = task("c", 2, by_model=(("time", "B", Fraction(8)),))
    tasks = task("b", 4, "c"), slow_for_b
    line = line_of(*tasks, mix="A=3,B=1", drift=1)
    assert messages(line, plan_of(line, "b", "c")) == [
        ("waits", "1L ends model B at 12 s, after waiting 8 s for task c at 1R; it has 11 s")
    ]
    line = line_of(*tasks, mix="A=3,B=1", drift=2)
    assert messages(line, plan_of(line, "b", "c")) == []


def test_colleagues_who_wait_for_each_other_are_named_with_their_tasks():
    line = line_of(task("a", 1, "d"), task("b", 1), task("c", 1, "b"), task("d", 1))
    assert messages(line, plan_of(line, "ab", "cd")) == [
        (
            "mutual_wait",
            "1L and 1R wait for each other: task a at 1L needs task d and "
            "task c at 1R needs task b. Change the order at one of them",
        )
    ]
    assert messages(line, plan_of(line, "ba", "cd")) == []


def test_sides_positions_and_precedence_between_positions():
    line = line_of(task("a", 1, sides=("left",)), task("b", 1, "a"), max_positions=1)
    assert messages(line, plan_of(line, "", "b", "", "a")) == [
        ("precedence", "task b at 1R comes before its predecessor a at 2R"),
        ("side", "task a is at 2R; its side is left"),
        ("max_positions", "the plan runs to position 2; max_positions is 1"),
    ]


def todays_line():
    places = {"a": (1, "10L"), "b": (2, "10R"), "c": (3, "20L")}
    tasks = (task(name, 1, station=k, station_name=at) for name, (k, at) in places.items())
    return line_of(*tasks, station_names="10L,10R,20L")


def test_a_whole_position_is_inserted_and_moves_nothing():
    line = todays_line()
    today = table_plan(line, line.tasks)
    plan = with_station(line, today, 4)
    assert [station.name for station in plan.stations] == [
        *("10L", "10R", "new after 10L", "new after 10R", "20L", "20R")
    ]
    assert changes(line, today, plan).moved == ()


def test_changing_sides_is_a_move_and_a_free_side_is_not_a_kept_station():
    line = todays_line().with_settings(keep_stations=True)
    plan = plan_of(line, "a", "b", "", "c")
    assert changes(line, table_plan(line, line.tasks), plan).moved == ("c",)
    assert [each.rule for each in check(line, plan)] == ["keep_stations"]


def test_a_plan_keeps_its_order_and_its_new_stations_when_it_becomes_todays():
    line = todays_line()
    plan = with_station(line, table_plan(line, line.tasks), 3)
    filled = {1: (), 2: (), 4: ("b", "a")}
    stations = (replace(s, tasks=filled.get(k, s.tasks)) for k, s in enumerate(plan.stations, 1))
    line, today = as_today(line, replace(plan, stations=tuple(stations)))
    assert line.settings.station_names == ("10L", "10R", "new after 10R", "20L")
    assert (today.stations[3].name, today.stations[3].tasks) == ("new after 10R", ("b", "a"))
