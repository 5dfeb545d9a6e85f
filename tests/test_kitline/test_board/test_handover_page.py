"""The board in Chromium, from the plant's own tables to a work order for the team leader."""

import re

import pytest
from playwright.sync_api import expect

from scenarios.examples import example_path
from tests.test_kitline.test_board.boards import served
from tests.test_kitline.test_board.pages import card, column, drop_file, press
from tests.test_kitline.test_board.test_places import NAMED


@pytest.mark.slow
def test_the_work_is_changed_and_a_double_click_closes_one_station(new_page, tmp_path):
    (tmp_path / "pump.csv").write_text(NAMED)
    with served(tmp_path, tmp_path / "pump.csv", "--cycle-time", "60") as address:
        page = new_page(address)
        expect(column(page, 6)).to_contain_text("WP60")
        card(page, "A8").click()
        page.get_by_label("Station", exact=True).select_option(label="WP60")
        expect(page.locator(".today")).to_contain_text("1 task to move")
        page.get_by_label("Station", exact=True).press("Control+z")
        expect(card(page, "A8", 4)).to_be_visible()

        page.get_by_label("Work", exact=True).fill("19")
        page.keyboard.press("Enter")
        expect(page.locator("#verdict")).to_contain_text("WP40 has 65 s of work")
        press(page, "Split")
        page.get_by_label("Its time").fill("19")
        page.keyboard.press("Enter")
        expect(page.locator("#question")).to_contain_text("less than the task's 19 s")
        page.get_by_label("Its time").fill("7")
        page.keyboard.press("Enter")
        expect(page.locator(".chosen h2")).to_have_text("Task A8_2: Fit plug (continued)")
        page.get_by_label("Station", exact=True).select_option(label="WP50")
        expect(page.locator("#verdict")).to_contain_text("All rules hold")

        press(page, "Add a task")
        page.get_by_label("Time, in s").fill("4")
        page.get_by_label("After these tasks").fill("A1, A2")
        press(page, "Add")
        expect(page.locator("#tray")).to_contain_text("N1")

        press(page, "WP20")
        page.get_by_role("button", name="Close this station").dblclick()
        expect(page.locator("#tray .card")).to_have_count(3)
        press(page, "Undo")
        expect(page.locator("#tray .card")).to_have_count(1)


def test_a_table_without_precedence_is_asked_about(new_page, tmp_path):
    (tmp_path / "shirt.csv").write_text("task,time [s]\na,30\nb,40\nc,30\n")
    with served(tmp_path, tmp_path / "shirt.csv", "--cycle-time", "60") as address:
        page = new_page(address)
        press(page, "Plan")
        page.get_by_role("button", name="In the order of the rows").click()
        expect(page.locator("#verdict")).to_contain_text("No plan has fewer than these 3 workers")


def test_the_washer_from_the_stopwatch_to_the_team_leader(new_page, tmp_path):
    folder = example_path("washer").parent
    with served(tmp_path) as address:
        page = new_page(address)
        page.get_by_text("Drop your time study").wait_for()
        drop_file(page, "study.csv", (folder / "washer-study.csv").read_bytes())
        page.get_by_text("Models, parts list and other files").click()
        page.get_by_label("Mix, as in").fill("Eco=5,Plus=3,Pro=2")
        page.keyboard.press("Enter")
        expect(page.locator("#choices")).not_to_contain_text("names models")
        drop_file(page, "bom.csv", (folder / "washer-bom.csv").read_bytes())
        page.get_by_role("button", name="The parts list").click()
        expect(page.locator("#choices")).to_contain_text("Changed")
        page.get_by_label("Cycle time").first.fill("200")
        press(page, "Show the plan")

        card(page, "30").click()
        expect(page.locator(".chosen")).to_contain_text("(mean of 5 readings) × 105% rating")
        page.get_by_label("Station", exact=True).select_option(label="WP020 Base")
        press(page, "Show the work order")
        expect(page.locator("#order-result")).to_contain_text("task 30 to WP020 Base")
        with page.expect_download() as download:
            press(page, "Pages to print")
        words = re.sub(r"<[^>]*>", " ", download.value.path().read_text(encoding="utf-8"))
        assert all(x in words for x in ("WP010 Cabinet", "Fit levelling feet", "Foot"))

        press(page, "Make this today's line")
        page.get_by_role("button", name="Yes, make this").click()
        expect(page.locator("#order-result h2")).to_have_text("Nothing")
