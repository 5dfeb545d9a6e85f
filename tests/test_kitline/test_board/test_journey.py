"""The board in Chromium, from a messy workbook to a saved plan."""

import json
import zipfile

import pytest
from playwright.sync_api import expect

from tests.test_kitline.test_board.boards import served
from tests.test_kitline.test_board.pages import card, column, drop_file, figure, press
from tests.test_scenarios.test_reading.layouts import xlsx

MARKUP = "<img src=x onerror=alert(1)>"
HEADER = ["Op", "Description", "After", "Time old (s)", "Time new (s)"]
PICKS = ["container_pick_time", "kit_pick_time", "supermarket_time", "Remark"]
# With the new times and a container each: 50, 55, 30 and 10 s. Only d is free to go anywhere.
ROWS = [
    ["a", "Frame", "", 44, 40, 10, 2, 25],
    ["b", MARKUP, "a", 49, 45, 10, 2, 25],
    ["c", "Cover", "b", 33, 30],
    ["d", "Label", "", 12, 10],
    ["x", "Rework", "", 99, 99, None, None, None, "not every piece"],
]


def messy_workbook():
    rows = [["Time study, line 2"], [], HEADER + PICKS, *ROWS]
    return xlsx(**{"Last year": rows, "This year": rows})


def read_the_table(page, content):
    page.get_by_text("Drop your time study").wait_for()
    drop_file(page, "study.xlsx", content)
    expect(page.locator("#choices")).to_contain_text("could each be the task table")
    expect(page.get_by_role("button", name="Use this sheet")).to_be_visible()
    press(page, "This year")
    expect(page.locator("#choices")).to_contain_text("2 columns could be the time")
    page.get_by_label("Column E").select_option(label="time")
    expect(page.locator("#choices h2")).to_have_text("5 tasks on 1 line")
    page.get_by_label("Row 8 is a task").click()
    expect(page.locator("#choices h2")).to_have_text("4 tasks on 1 line")
    demand = page.get_by_label("Pieces per shift")
    demand.fill("many")
    press(page, "Plan")
    expect(page.locator("#choices .refusal:visible")).to_contain_text("many")
    demand.fill("480")
    press(page, "Plan")
    expect(page.locator("#verdict")).to_contain_text("No plan has fewer than these 3 workers")
    expect(card(page, "b", 2)).to_contain_text(MARKUP)
    heights = [card(page, task).bounding_box()["height"] for task in "cd"]
    assert heights[0] == pytest.approx(3 * heights[1], rel=0.01)


def push_on_the_plan(page):
    card(page, "d").hover()
    page.mouse.down()
    column(page, 2).hover()
    expect(column(page, 4)).to_have_attribute("data-verdict", "fits")
    expect(page.locator("#hint")).to_contain_text("Station 2 has 65 s of work")
    page.mouse.up()
    expect(page.locator(".callout")).to_have_text("Station 2 has 65 s of work, in a cycle of 60 s.")
    expect(figure(page, "Longest workload")).to_have_text("65")
    # With d pinned beside b, only a kit for b makes room.
    card(page, "b").focus()
    page.keyboard.press("p")
    expect(card(page, "b")).to_contain_class("pinned")
    press(page, "Re-plan")
    expect(page.locator("#supermarket")).to_contain_text("Operator 1")
    expect(page.locator("#verdict h2")).to_have_text("All rules hold")
    expect(card(page, "d", 2)).to_be_visible()
    page.keyboard.press("Control+z")
    expect(page.locator("#verdict h2")).to_have_text("1 broken rule")
    press(page, "Station 2")
    press(page, "Add a worker")
    expect(page.locator("#verdict h2")).to_have_text("All rules hold")
    press(page, "Undo")
    card(page, "b").locator(".feeding").click()
    expect(page.locator("#supermarket")).to_contain_text("Operator 1")
    press(page, "Station 3")
    press(page, "Close this station")
    expect(page.locator("#verdict")).to_contain_text("No station does task c")
    card(page, "c").focus()
    page.keyboard.press("Space")
    expect(column(page, 1)).to_have_attribute("data-verdict", "barred")
    for key in ("Shift+ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(card(page, "c", 3)).to_be_focused()
    expect(figure(page, "Workers")).to_have_text("4")


def simulate_and_study(page):
    press(page, "Simulation")
    page.locator("#simulation").get_by_label("Train's travel").fill("400")  # it is due every 300 s
    press(page, "Simulate")
    press(page, "Next wait for a kit")
    expect(page.locator(".replay .starved")).to_contain_text("no kit")
    expect(page.locator(".caption")).to_contain_text("Station 2 waits")
    clock = page.locator(".clock").inner_text()
    press(page, "Play")
    expect(page.locator(".clock")).not_to_have_text(clock)
    page.locator("[data-chart=timeline]").scroll_into_view_if_needed()
    expect(page.locator("[data-chart=timeline] .point").first).to_be_attached()
    press(page, "Settings")
    page.locator("#settings summary", has_text="Search").click()
    page.get_by_label("Threads").fill("1")
    press(page, "Done")
    press(page, "Deliveries")
    page.get_by_label("Every … cycles").fill("6-7")
    press(page, "Study")
    press(page, "Deliver every 7 cycles")  # the first period above 400 s
    expect(page.locator("#supermarket")).to_contain_text("Every 7 cycles")
    expect(page.locator("#verdict h2")).to_have_text("All rules hold")


def download(page, kind, folder):
    press(page, "Download")
    with page.expect_download() as started:
        page.locator(".menu b", has_text=kind).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_from_a_messy_workbook_to_a_saved_plan(new_page, cli, tmp_path):
    with served(tmp_path) as address:
        page = new_page(address)
        read_the_table(page, messy_workbook())
        push_on_the_plan(page)
        simulate_and_study(page)
        other = new_page(page.url)
        card(other, "d").click()
        other.get_by_label("Station", exact=True).select_option(label="Station 3")
        expect(card(page, "d", 3)).to_be_visible()
        other.close()
        page.reload()
        expect(card(page, "d", 3)).to_be_visible()
    expect(page.locator("#offline")).to_be_visible()

    with served(tmp_path) as address:
        page.goto(address)
        page.get_by_role("link", name="study.xlsx").click()
        expect(card(page, "d", 3)).to_be_visible()
        press(page, "Undo")
        expect(card(page, "d", 2)).to_be_visible()
        press(page, "Redo")
        expect(card(page, "d", 3)).to_be_visible()
        kinds = ("Workbook", "Report", "Scenario")
        workbook, report, scenario = (download(page, kind, tmp_path) for kind in kinds)

        page.get_by_role("link", name="Kitline").click()
        page.get_by_role("button", name="Office chairs").click()
        press(page, "Start by hand")
        card(page, "1").drag_to(column(page, 1))
        expect(card(page, "1", 1)).to_be_visible()
        press(page, "Executive")
        expect(card(page, "1", 1).locator(".time")).to_have_text("18")  # 10 s, and 8 to pick

    zipfile.ZipFile(scenario).extractall(tmp_path)
    for file in (workbook, "study-board.toml"):
        verdict = json.loads(cli("check", file, "--json").stdout)
        assert (verdict["valid"], verdict["workers"]) == (True, 4)
    assert "4 workers" in report.read_text("utf-8")


@pytest.mark.slow
def test_a_table_with_stations_and_no_kits_opens_on_the_line_of_today(new_page, tmp_path):
    with served(tmp_path) as address:
        page = new_page(address)
        page.get_by_text("Drop your time study").wait_for()
        drop_file(page, "today.csv", b"task,time [s],station\na,29,1\nb,29,2\nc,29,3\n")
        page.locator("#choices").get_by_label("Cycle time").fill("60")
        press(page, "Show the plan")
        expect(figure(page, "Workers")).to_have_text("3")  # a new plan would have 2
        press(page, "Deliveries")
        expect(page.locator("#study-tools")).to_contain_text("no data for kits")
        expect(page.get_by_role("button", name="Study")).to_be_disabled()
        press(page, "Simulation")
        page.locator("#simulation").get_by_label("Spread of times").fill("0.8")
        press(page, "Simulate")
        expect(page.locator("#simulation-result")).to_contain_text("Put 1 buffer place")


def test_a_fault_in_a_cell_does_not_ask_for_the_sheet(new_page, tmp_path):
    book = xlsx(notes=[["Line 2"]], tasks=[["task", "time"], [1, 4], [2, -5], [3, 6]])
    with served(tmp_path) as address:
        page = new_page(address)
        page.get_by_text("Drop your time study").wait_for()
        drop_file(page, "study.xlsx", book)
        expect(page.locator("#choices")).to_contain_text("row 3")
        expect(page.locator("#sheets button")).to_have_text(["notes", "tasks"])


def test_an_answer_that_breaks_off_counts_as_no_answer(new_page, tmp_path, bracket):
    with served(tmp_path, bracket, "--cycle-time", "60") as address:
        page = new_page(address)
        expect(figure(page, "Workers")).to_have_text("3")
        page.evaluate("""() => {
            const start = (stream) => stream.error(new TypeError("cut"));
            window.fetch = async () => new Response(new ReadableStream({ start }));
        }""")
        expect(page.locator("#offline")).to_be_visible()
