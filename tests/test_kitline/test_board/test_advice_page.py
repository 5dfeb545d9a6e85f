"""Each kind of advice button in Chromium. What it brings is compared with what its text said."""

import re

import pytest
from playwright.sync_api import expect

import kitline
from tests.test_kitline.test_board.boards import served
from tests.test_kitline.test_board.pages import card, figure, press
from tests.test_kitline.test_board.test_advising import TIGHT

pytestmark = pytest.mark.slow
QUICK = ("--threads", "1", "--time-limit")


def advice(page, label):
    """Its row, once the trials are over."""
    row = page.locator(".advice li:visible", has=page.get_by_role("button", name=label))
    expect(row).to_be_visible()
    expect(page.locator("#progress")).to_be_hidden()
    return row


def follow(page, label):
    """Presses the button, waits for the step that it makes, and returns the advice's text."""
    row, body = advice(page, label), page.locator("body")
    text, revision = row.inner_text(), body.get_attribute("data-revision")
    row.get_by_role("button").click()
    expect(body).not_to_have_attribute("data-revision", revision)
    return text


def keeps_its_promise(page, text):
    assert "Tried:" in text
    pieces = float(re.search(r"([\d.]+) pieces a shift", text)[1])
    expect(page.locator("#simulation-result:not(.outdated) .leading")).to_contain_text("Yes")
    said = page.locator(".leading h2").first.inner_text()
    assert float(re.search(r"([\d.]+) pieces a shift", said)[1]) == pytest.approx(pieces, abs=0.55)
    assert re.search(r"[\d.]+% of shifts", text)[0] in said
    press(page, "Board")
    expect(figure(page, "Workers")).to_have_text(re.search(r"Tried: (\d+) worker", text)[1])
    expect(page.locator("#verdict h2")).to_have_text("All rules hold")


def test_advice_on_the_demand_gives_what_was_tried(new_page, tmp_path):
    (tmp_path / "line.csv").write_text(TIGHT)
    flags = ("--demand", "60", "--shift", "1h", "--cv", "0.1", "--replications", "40")
    with served(tmp_path, tmp_path / "line.csv", *flags, *QUICK, "90") as address:
        page = new_page(address)
        press(page, "Find out")
        expect(page.locator(".leading")).to_contain_text("Will it make 60?")
        expect(page.locator("[data-chart=shifts] .point").first).to_be_attached()

        text = follow(page, "Run the line at")  # a rebalancing at another pace
        keeps_its_promise(page, text)
        pace = re.search(r"at ([\d.]+) s", text)[1]
        expect(page.locator("#tools").get_by_label("Cycle time")).to_have_value(pace)
        expect(page.locator(".today")).to_contain_text(re.search(r"\d+ tasks? to move", text)[0])

        press(page, "Simulation")  # saving: the plan in hand, and no other
        with page.expect_download() as download:
            advice(page, "Download the pages to print").get_by_role("button").click()
        assert download.value.suggested_filename == "line-board-handover.html"
        with page.expect_download() as download:
            advice(page, "Download the workbook").get_by_role("button").click()
        download.value.save_as(tmp_path / "saved.xlsx")
        tasks = kitline.check(tmp_path / "saved.xlsx").tasks
        assert len(tasks) == 5
        press(page, "Board")
        for task, station in zip(tasks.task, tasks.station):
            expect(card(page, task, station)).to_be_visible()

        press(page, "Undo")  # one step, after which the result is out of date
        expect(page.locator("#demand")).to_contain_text("Not simulated since")
        expect(page.locator(".today")).to_contain_text("Nothing has changed")
        press(page, "Simulation")
        expect(page.locator("#simulation .stale")).to_be_visible()
        expect(page.locator(".advice button:visible")).to_have_count(0)


def test_the_advice_to_plan_for_the_demand_offers_ways(new_page, tmp_path):
    (tmp_path / "line.csv").write_text(TIGHT)
    flags = ("--demand", "60", "--shift", "1h", "--cv", "0.1", "--no-trials")
    with served(tmp_path, tmp_path / "line.csv", *flags, *QUICK, "8") as address:
        page = new_page(address)
        press(page, "Find out")
        follow(page, "Put 1 buffer place")  # a setting, for the same plan
        expect(page.locator(".conditions")).to_contain_text("1 place between two stations")
        expect(page.locator("#simulation").get_by_label("Buffer places")).to_have_value("1")
        press(page, "Undo")
        press(page, "Simulate")
        advice(page, "Plan for the demand").get_by_role("button").click()
        way = page.locator("#ways tr", has=page.locator("button.primary"))
        workers, met = way.locator("td").first.inner_text(), way.inner_text()
        way.get_by_role("button").click()
        share = re.search(r"[\d.]+% of shifts", met)[0]
        expect(page.locator(".leading h2").first).to_contain_text(f"Yes, in {share}")
        expect(page.locator("#ways .taken")).to_contain_text("On the board")
        press(page, "Board")
        expect(figure(page, "Workers")).to_have_text(workers)
        expect(page.locator("#demand")).to_contain_text(f"Yes, in {share}")


def test_advice_to_plan_and_to_study(new_page, tmp_path, bracket):
    flags = ("--cycle-time", "70", "--station-area", "1.5,3", "--cycles", "20")
    with served(tmp_path, bracket, *flags, *QUICK, "10") as address:
        page = new_page(address)
        press(page, "Simulation")
        press(page, "Simulate")
        follow(page, "See whether fewer workers will do")  # a plan alone: 125 s fit two stations
        expect(figure(page, "Workers")).to_have_text("2")
        press(page, "Undo")

        card(page, "e").press("k")
        expect(page.locator("#supermarket")).to_contain_text("1 rack")
        page.get_by_label("Pin what I change").uncheck()
        card(page, "a").press("k")  # 8 kits take 1.92 m², and its station has 1.5
        expect(page.locator("#supermarket")).to_contain_text("2 racks")
        press(page, "Deliveries")
        page.get_by_label("Every … cycles").fill("8-9")
        press(page, "Study")
        advice(page, "Let the plan change").get_by_role("button").click()  # another study
        follow(page, "Deliver every 9 cycles")  # a row of a study
        expect(page.locator("#supermarket")).to_contain_text("Every 9 cycles")
        expect(page.locator("#verdict h2")).to_have_text("All rules hold")
        press(page, "Deliveries")
        chosen = page.get_by_role("button", name="A new plan for each")
        expect(chosen).to_have_attribute("aria-pressed", "true")
