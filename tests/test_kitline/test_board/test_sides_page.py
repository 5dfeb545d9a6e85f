"""A line with sides in Chromium: its waits to scale, and its order by pointer and by keys."""

import pytest
from playwright.sync_api import expect

from tests.test_kitline.test_board.boards import TWO_SIDES, served
from tests.test_kitline.test_board.pages import card, column, press


def expect_order(page, station, tasks):
    expect(column(page, station).locator(".card .first > b")).to_have_text(list(tasks))


def drag_to_the_foot_of(page, task, other):
    box = card(page, other).bounding_box()
    card(page, task).hover()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] - 3, steps=3)


def test_waits_are_gaps_and_the_order_can_be_changed(new_page, tmp_path):
    (path := tmp_path / "bike.csv").write_text(TWO_SIDES)
    with served(tmp_path, path, "--cycle-time", "60", "--sides", "left,right") as address:
        page = new_page(address)
        expect(page.locator(".position h3")).to_have_text(["Position 1", "Position 2"])
        wait = page.locator('[data-waiting="c"]')
        expect(wait).to_have_attribute("title", "Waits 10 s for task a at 1L")
        heights = [own.bounding_box()["height"] for own in (wait, card(page, "a"))]
        assert heights[1] == pytest.approx(2 * heights[0], rel=0.02)

        drag_to_the_foot_of(page, "c", "b")
        expect(page.locator("#hint")).to_contain_text("1L ends at 75 s")
        page.mouse.up()
        expect_order(page, 2, "cbd")
        expect(page.locator("#verdict h2")).to_have_text("2 broken rules")

        card(page, "c").focus()
        for key in ("Space", "ArrowUp", "ArrowUp"):
            page.keyboard.press(key)
        expect(page.locator("#hint")).to_have_text("At 1R after task d, it fits")
        page.keyboard.press("Space")
        expect_order(page, 2, "bdc")
        expect(page.locator("#stage .wait")).to_have_count(0)

        drag_to_the_foot_of(page, "d", "f")
        expect(page.locator("#hint")).to_have_text("At 2L before task f, it fits")
        page.mouse.up()
        expect_order(page, 3, "df")

        press(page, "Simulation")
        press(page, "Simulate")
        page.get_by_label("Time", exact=True).fill("18")
        expect(page.locator(".floor-plan .held")).to_contain_text("for 1L")
        expect(page.locator(".replay .caption")).to_contain_text("1R waits 10 s for task a at 1L")
