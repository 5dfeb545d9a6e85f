"""The work order on paper."""

import re
from html import unescape
from pathlib import Path

import pytest

import kitline
from tests.lines import table
from tests.test_reports.rebalanced import by_hand, closed_and_opened, today


def pages(result):
    """The words on each page."""
    html = result._content("handover").decode()
    found = re.findall(r"<article.*?</article>", html, re.DOTALL)
    return [" ".join(unescape(re.sub(r"<[^>]*>", " ", page)).split()) for page in found]


def titles(result):
    return [
        unescape(x) for x in re.findall(r"<h3>(.*?)</h3>", result._content("handover").decode())
    ]


def test_each_changed_workplace_has_a_page_and_then_its_sheet():
    assert titles(closed_and_opened()) == [
        *("Work order", "Door", "Door", "new after Door", "new after Door"),
        *("WP20 <b>Press", "trim", "trim", "Supermarket", "Operator 1"),
    ]


def test_a_page_says_what_goes_where_to_a_tenth_of_a_second():
    cover, door, sheet, new, _, press, trim, *_ = pages(closed_and_opened())
    # a takes 0.2542 + 0.05 min = 18.252 s, and b 0.3 + 0.05 min = 21 s.
    assert "Door 1 task in 18.3 s 39.3 s" in cover and "Test no change 30.0 s 30.0 s" in cover
    assert "From b Press pin 21.0 s WP20 <b>Press" in door
    assert "Container for task b Press pin WP20 <b>Press Machine press WP20 <b>Press" in door
    assert "This workplace closes. That frees 1 worker." in press
    assert "Container for task b Press pin Door Machine press Door" in press
    assert re.search(r"Rack for \d+ kits? trim", new)
    assert re.search(r"Rack for \d+ kits? new after Door", trim)
    assert "39.3 s of work in a cycle of 60.0 s" in sheet
    assert sheet.count("new here") == 1 and "from a container new here 21.0" in sheet


def test_it_has_no_command_and_no_station_number():
    assert not re.search(r"kitline|--|[Ss]tation \d", " ".join(pages(closed_and_opened())))


def test_a_numbered_line_keeps_todays_numbers_throughout():
    result = by_hand({"a": 1, "b": 1, "c": 2, "d": 3, "e": 4}, {1: 1, 2: 3, 4: 4}, (1, 2, 3, 4))
    assert titles(result) == [
        *("Work order", "Station 1", "Station 1", "Station 2", "Station 3", "Station 3"),
        *("New after station 3", "New after station 3"),
    ]
    assert "To d Fit seal 24.0 s new after station 3" in pages(result)[4]


def test_a_task_off_the_line_is_in_every_work_order(tmp_path):
    result = by_hand({"a": 1, "b": 2, "c": 3, "e": 4}, {1: 1, 2: 2, 3: 3, 4: 4})
    assert list(result.work_order.leaves) == ["task d off the line"]
    assert "What must change? 1 task off the line" in str(result)
    cover, trim, _ = pages(result)
    assert "Not ready for the floor" in cover and "d Fit seal 24.0 s off the line" in trim


def test_a_task_of_one_model_is_marked():
    mixed = table("task,time [s],predecessors,models,station\na,30,,,X\nb,20,a,Pro,Y")
    mixed["stays"] = ["yes", ""]
    result = kitline.plan(mixed, cycle_time=60, mix="Eco=3,Pro=1", rebalance=True)
    assert "Average From b only Pro 5.0 s Y" in pages(result)[1]


def test_the_report_holds_the_same_pages():
    result = closed_and_opened()
    alone = re.findall(r"<article.*?</article>", result._content("handover").decode(), re.DOTALL)
    report = result._content("html").decode()
    assert alone and all(page in report for page in alone)


def test_the_command_line_and_python_write_it(cli):
    today().to_csv("line.csv", index=False)
    plan = ("plan", "line.csv", "--cycle-time", "1")
    advice = cli(*plan, "--rebalance").output.splitlines()
    (command,) = (line.split() for line in advice if "--handover" in line)
    assert cli(*command[1:]).exit_code == 0
    assert "Work that leaves" in Path("line-handover.html").read_text("utf-8")
    kitline.plan("line.csv", cycle_time=1, rebalance=True).save_handover("own.html")
    assert "Work that leaves" in Path("own.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--handover h.html", "add --rebalance"),
        ("--rebalance --handover h.pdf", "must be one of .html"),
        ("--rebalance --handover h.html --report h.html", "a file of its own"),
    ],
)
def test_a_handover_that_cannot_be_written_is_refused(flags, said, cli):
    today().to_csv("line.csv", index=False)
    result = cli("plan", "line.csv", "--cycle-time", "1", *flags.split())
    assert result.exit_code == 2 and said in result.output and not Path("h.html").exists()


def test_python_refuses_a_handover_without_a_rebalancing(tmp_path):
    with pytest.raises(kitline.InputError, match="needs rebalance"):
        kitline.plan(today(), cycle_time=1).save_handover(tmp_path / "h.html")
