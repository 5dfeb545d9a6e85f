"""The page "Table" in Chromium: its questions, and the settings that it refuses."""

import pytest
from playwright.sync_api import expect

from tests.test_kitline.test_board.boards import BRACKET, served
from tests.test_kitline.test_board.pages import card, drop_file, figure, press


def answer(page, title):
    page.locator("#question button", has_text=title).click()


@pytest.mark.slow
def test_a_left_out_task_a_renamed_file_and_a_parts_list(new_page, tmp_path, bracket):
    with served(tmp_path, bracket, "--cycle-time", "60") as address:
        page = new_page(address)
        card(page, "d").focus()
        page.keyboard.press("p")
        expect(card(page, "d")).to_contain_class("pinned")
        press(page, "Table")
        page.get_by_label("Row 3 is a task").click()
        expect(page.locator("#question")).to_contain_text("a must then come before e")
        answer(page, "bridge its links")
        expect(page.locator("#choices h2")).to_have_text("4 tasks on 1 line")

        newer = BRACKET.replace("a,Frame", "z,Base,,5,,,,,1\na,Frame")
        drop_file(page, "bracket.csv", newer.replace("Label,,10", "Label,,ten").encode())
        expect(page.locator("#choices h2")).to_have_text("This cannot be read yet")
        drop_file(page, "mended.csv", newer.encode())
        answer(page, "A newer version of bracket.csv")
        expect(page.locator("#choices")).to_contain_text("Added 1 task: z (Base).")
        expect(page.get_by_label("Row 4 is a task")).not_to_be_checked()

        drop_file(page, "bom.csv", b"task,Zz,container_pick_time [s]\nb,bolt,3\nd,label,1\n")
        answer(page, "The parts list")
        expect(page.locator("#choices")).to_contain_text("no column names the part")
        press(page, "Parts: bom.csv")
        expect(page.locator("#grid")).to_contain_text("bolt")
        page.get_by_label("Column B").select_option(label="part")
        press(page, "Show the plan")
        expect(card(page, "d", 2)).to_contain_class("pinned")
        expect(card(page, "d").locator(".time")).to_have_text("11")


@pytest.mark.slow
def test_a_refused_setting_stays_in_view_and_holds_up_the_plan(new_page, tmp_path):
    with served(tmp_path) as address:
        page = new_page(address)
        page.get_by_text("Drop your time study").wait_for()
        drop_file(page, "t.csv", b"task,time [s],after\na,29,\nb,29,a\nc,29,b\n")
        choices, dialog = page.locator("#choices"), page.locator("#settings")
        choices.get_by_label("Shift, as in").fill("7.5")
        choices.get_by_label("Pieces per shift").fill("450")
        press(page, "Plan")
        expect(page.locator("#notice")).to_contain_text("“Shift” cannot be 7.5")
        expect(choices.get_by_label("Shift, as in")).to_have_value("7.5")
        press(page, "Settings")
        press(page, "Done")
        expect(dialog.locator('[name="shift"]')).to_be_focused()
        dialog.locator('[name="shift"]').fill("7.5h")
        press(page, "Done")
        expect(dialog).to_be_hidden()
        press(page, "Plan")
        expect(figure(page, "Workers")).to_have_text("2")  # 27,000 s for 450 pieces is 60 s
        press(page, "Settings")
        dialog.locator('[name="shift"]').fill("long")
        page.keyboard.press("Enter")
        page.keyboard.press("Escape")
        expect(page.locator("#notice")).to_contain_text("This setting was not saved")
