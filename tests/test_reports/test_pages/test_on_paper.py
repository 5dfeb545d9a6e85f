"""What a manager finds in the printed report."""

import subprocess

import kitline
from tests.conftest import program


def printed(browser, result, folder):
    """The text of each page."""
    result.save(folder / "r.html")
    page = browser.new_page()
    page.goto((folder / "r.html").as_uri())
    page.wait_for_selector("body[data-ready]")
    assert page.locator("pre").count() and not page.locator("pre:visible").count()
    page.pdf(path=folder / "r.pdf", format="A4")
    page.close()
    command = [program("pdftotext"), "-raw", folder / "r.pdf", "-"]
    text = subprocess.run(command, capture_output=True, check=True).stdout.decode()
    return [" ".join(part.split()) for part in text.split("\f")]


def test_the_first_page_has_the_answer_and_its_conditions(browser, pump_run, tmp_path):
    train = {"travel_time": 2, "stop_time": 0.1}
    floor = {"cv": 0.1, "buffer": 3, "replications": 2}
    result = kitline.simulate("pump", plan=pump_run, demand=700, cycle_time=0.75, **train, **floor)
    first, *others = printed(browser, result, tmp_path)
    for text in (
        *("Will it make 700?", "What a shift makes", "A piece every 0.75 min"),
        *("Times vary by 10%", "3 places between two stations", "Every 5 cycles", "1 train"),
    ):
        assert text in first
    assert any("timetable" in page and "Arrive" in page for page in others)
    assert not any("kitline." in page for page in (first, *others))
