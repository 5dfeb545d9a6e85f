"""Tables as plants keep them. Most hold the lamp: six tasks in a chain, 137 s in all."""

import re
import shlex
from pathlib import Path

import pytest

from kitline._cli.flags import pairs
from scenarios.errors import InputError
from scenarios.files.loading import load, load_uploads
from tests.test_scenarios.test_reading.layouts import opened, refusal, tasks_of

PLANT = Path(__file__).parents[2] / "data" / "plant"
LAMP = [14, 31, 22, 27, 18, 25]
CHAIN = {(n, n + 1) for n in range(5)}


def read(name, **options):
    return load(PLANT / name, options)


def figures(scenario):
    tasks = scenario.lines[0].tasks
    place = {task.id: n for n, task in enumerate(tasks)}
    links = {(place[earlier], place[task.id]) for task in tasks for earlier in task.predecessors}
    return [task.time for task in tasks], links


def faults(name):
    with pytest.raises(InputError) as error:
        read(name)
    return error.value.faults


def offered(message):
    """The options of each offer in a message, as a user would type them."""
    found = []
    for flags in re.findall(r"add (--.*?)\.(?: |$)", message):
        words = shlex.split(flags)
        options = {flag[2:].replace("-", "_"): x for flag, x in zip(words[::2], words[1::2])}
        if "column" in options:
            options["column"] = pairs("column", [options["column"]])
        found.append(options)
    return found


@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("available-time-beside-cycle.csv", CHAIN),
        ("cycle-and-crew-columns.csv", CHAIN),
        ("observations-and-average.csv", CHAIN),
        ("leftover-form-rows.xlsx", CHAIN),
        ("seconds-mark.csv", CHAIN),
        ("pasted-header-with-spaces.txt", CHAIN),
        ("time-under-its-side.csv", CHAIN),
        ("list-with-full-stop.csv", CHAIN | {(0, 2)}),
        ("merged-predecessors.ods", {(0, 1), (0, 2), (0, 3), (3, 4), (4, 5)}),
        ("empty-form-below.xlsx", set()),
        ("time-under-its-station.xlsx", set()),
    ],
)
def test_the_lamp(name, links):
    assert figures(read(name)) == (LAMP, links)


def test_the_rows_of_a_form_are_listed_as_skipped():
    assert read("leftover-form-rows.xlsx").table.account.skipped == (1, 10, 11)
    assert read("empty-form-below.xlsx").table.account.skipped == (8, 10, 11, *range(13, 26))


def test_a_task_without_its_time_below_a_blank_row_is_still_a_fault():
    text = "task,name,time\n1,Fit,4\n2,Wire,5\n3,Test,6\n\n4,Box,"
    assert "task 4 has no time" in refusal(text)


def test_times_under_their_station_or_side():
    tasks = read("time-under-its-station.xlsx").lines[0].tasks
    assert [task.station for task in tasks] == [1, 1, 2, 3, 3, 4]
    tasks = read("time-under-its-side.csv", column={"zone": "side"}).lines[0].tasks
    assert [task.zone.split()[0] for task in tasks] == ["Right", "Left"] * 3
    tasks = opened("task,Station 2,Station 5\na,0,4\nb,3,0\nc,-,6").lines[0].tasks
    assert [(task.time, task.station) for task in tasks] == [(4, 5), (3, 2), (6, 5)]


def test_manual_and_machine_times_are_no_stations():
    assert "no column holds" in refusal("task,By hand,Robot\na,4,\nb,3,\nc,,6\nd,,2")
    assert "no column holds" in refusal("task,Frame,Stem,Shade\na,1,,\nb,,1,\nc,,,1")


@pytest.mark.parametrize(
    ("name", "said", "times"),
    [
        ("filtered-row.xlsx", "hides row 5", LAMP),
        ("hidden-time-column.xlsx", "column 'Time (s)' is hidden", LAMP),
        ("minutes-typed-as-hours-averaged.xlsx", "h:mm", [14.5, 30.5, 22.5, 26.5, 18.5, 24.5]),
    ],
)
def test_the_flag_in_a_warning_reads_what_was_meant(name, said, times):
    (warning,) = read(name).warnings
    (options,) = offered(warning)
    mended = read(name, **options)
    assert said in warning and figures(mended) == (times, CHAIN) and not mended.warnings


def test_a_scenario_file_takes_the_duration_format():
    files = {"s.toml": b'tasks = "t.csv"\nduration_format = "m:ss"'}
    files["t.csv"] = b"task,time\na,0:14:00\nb,1:30"
    assert figures(load_uploads("s.toml", files, {}))[0] == [14, 90]
    assert "write h:mm or m:ss" in refusal("task,time\na,4", duration_format="s")


def test_two_products_get_three_offers():
    name = "two-products-one-list.csv"
    (warning,) = [text for text in read(name).warnings if "'Desk lamp' and 'Wall lamp'" in text]
    mixed, apart, first = (read(name, **options).lines for options in offered(warning))
    assert sum(own.work.time for own in mixed[0].efforts.values()) == (137 + 74) / 2
    assert [sum(task.time for task in line.tasks) for line in apart] == [137, 74]
    assert [task.time for task in first[0].tasks] == LAMP


def test_products_that_share_ids_are_not_offered_a_mix():
    text = "Style,task,name,time,after\nA,1,Cut,4,\nA,2,Sew,5,1\nB,1,Sew,6,\nB,2,Iron,7,1"
    assert offered(refusal(text)) == [{"column": {"line": "Style"}}, {"rows": "2-3"}]


def test_a_count_is_not_offered_as_the_machine():
    said = " ".join(read("machine-count-column.csv").warnings)
    assert "'Machine type' names machines" in said and "Machines needed" not in said
    assert "'Worker needed' looks like a head count" in said


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("order-number-and-no-times.csv", "no column holds task times"),
        ("list-turned-into-number.xlsx", "may have been typed '102,103'"),
        ("error-cell-without-address.xlsx", "row 4, column 'predecessors': task T3: its formula"),
        ("skill-matrix.csv", "this is no task table"),
        ("ampl-data.dat", "this is no task table"),
        ("labelled-lines.txt", "this is no task table"),
    ],
)
def test_a_refusal_has_one_cause(name, cause):
    (fault,) = faults(name)
    assert cause in fault and "--mix" not in fault


def test_shifted_cells_are_refused_with_their_rows():
    found = faults("unquoted-list-shifts-cells.csv")
    assert [re.search(r"row (\d): its list", fault)[1] for fault in found] == ["4", "5", "6", "7"]
    saved_again = "task,time,after,machine,\n1,4,,Saw,\n2,5,1,Saw,\n3,6,1,2,Saw"
    assert "row 4: its list in 'after' runs on into 'machine'" in refusal(saved_again)


@pytest.mark.parametrize(
    "text",
    [
        "task,time,after\n1,4,\n,5,1\n3,6,2",
        "task,time,after\n1,4,\n2,5,1\n1,6,2",
        "task,name,time,after,note\n1,Fit,4,,\n2,Wire, solder,31,1,\n3,Box,6,2,",
        "task,after,time\n1,,4\n2,1,5\n3,1,3,x",
    ],
)
def test_one_bad_row_is_one_fault(text):
    assert "\n" not in refusal(text) and "loop" not in refusal(text)


@pytest.mark.parametrize("header", ["Lot", "PO", "Tilaus"])
def test_an_order_number_is_no_time(header):
    assert "no column holds" in refusal(f"task,{header}\na,7712\nb,7713\nc,7713")


def test_a_constant_time_beside_other_numbers_gets_a_warning():
    (warning, _) = opened("task,Open time,Kesto\na,480,4\nb,480,5\nc,480,6").warnings
    assert offered(warning) == [{"column": {"time": "Kesto"}}]


@pytest.mark.parametrize(
    ("text", "is_offered"),
    [
        ("task,Basic,Luxury\na,4,5\nb,6,7\nc,8,9", True),
        ("task,Basic,Luxury\na,4,5\nb,6,7\nc,8,-9", False),
        ("task,First trial,Last trial\na,4,5\nb,6,7", False),
        ("task,Old time,New time\na,4,5\nb,6,7", False),
    ],
)
def test_a_mix_is_offered_only_for_models_that_read(text, is_offered):
    assert ("--mix" in refusal(text)) == is_offered


def test_readings_give_way_only_to_their_result():
    text = "task,Time 1,Time 2,{}\na,4,6,5\nb,7,9,8"
    assert figures(opened(text.format("Standard time")))[0] == [5, 8]
    assert "3 columns could be the time" in refusal(text.format("Machine time"))


@pytest.mark.parametrize("header", ["Work per order", "Model no 4"])
def test_a_word_for_number_does_not_rule_out_a_time(header):
    assert figures(opened(f"task,{header}\na,4\nb,7\nc,1"))[0] == [4, 7, 1]


def test_gaps_in_a_parts_list_get_a_warning():
    header = "task,part,container_pick_time,container_area\n"
    for rows, said in (
        ("a,nut,,1\na,bolt,2,1", "blank beside container_area in row 2"),
        ("", "no parts"),
    ):
        assert said in " ".join(opened("task,time\na,4", {"p": header + rows}, parts="p").warnings)


def test_marks_for_minutes_and_seconds():
    assert figures(opened("task;time\na;14''\nb;1'30\"\nc;2′\nd;2,5″"))[0] == [14, 90, 120, 2.5]


def test_an_unknown_pick_time_gets_a_warning():
    said = "column 'kit_pick_time' has 'n/a' in row 2"
    assert said in " ".join(opened("task,time,kit_pick_time\na,4,n/a\nb,5,1").warnings)
    parts = {"p": "task,part,container_pick_time,kit_pick_time\na,bolt,2,n/a"}
    assert said in " ".join(opened("task,time\na,4", parts, parts="p").warnings)


def test_a_named_predecessors_column_is_joined_with_the_successors():
    scenario = read("two-precedence-columns.csv", column={"predecessors": "predecessors"})
    assert figures(scenario)[1] == {(0, 1), (1, 2), (2, 3)}


def test_successors_that_do_not_read_are_left_out_with_a_warning():
    text = "task,time,predecessors,successors\nA,4,,paint shop\nB,4,A,"
    scenario = opened(text, column={"predecessors": "predecessors"})
    assert tasks_of(scenario) == {"A": (4,), "B": (4, "A")}
    assert "column 'successors' looks like precedence" in scenario.warnings[0]


def test_successors_without_a_header_do_not_continue_the_predecessors():
    scenario = read("both-directions.txt", column={"predecessors": "B", "time": "D"})
    assert figures(scenario) == (LAMP, CHAIN)


def test_a_refusal_keeps_the_rows_and_an_excused_row_reads():
    files = {"f": b"task,time\n1,4\n2,x\n3,5\nTotal,9"}
    with pytest.raises(InputError) as error:
        load_uploads("f", files, {})
    assert (error.value.account.rows, error.value.account.skipped) == ((2, 3, 4), (5,))
    assert figures(load_uploads("f", files, {}, excused=frozenset({3})))[0] == [4, 0, 5]
