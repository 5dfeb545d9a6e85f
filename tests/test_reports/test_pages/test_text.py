"""What the pages say, read without a browser."""

import re
from html import unescape

import pytest

import kitline
from tests.lines import lever, table


@pytest.fixture
def text_of(tmp_path):
    def read(result):
        result.save(tmp_path / "r.html")
        page = (tmp_path / "r.html").read_text("utf-8")
        main = re.sub(r"<script.*?</script>", "", page.split("</main>")[0].split("<main>")[1])
        return " ".join(unescape(re.sub(r"<[^>]*>", " ", main)).split())

    return read


def test_a_plain_line_hears_nothing_of_kits_or_energy(text_of):
    result = kitline.run(lever(), cycle_time=60, cv=0.3, cycles=30, replications=2)
    words = r"\bkits?\b|kitt|kit_|energ|kcal|supermarket|\btrains?\b|\bracks?\b|starv|deliver|m²"
    for text in (text_of(result), str(result)):
        assert re.findall(words, text, re.IGNORECASE) == []
        assert "Line efficiency" in text
    assert set(result.figures()) == {"workload", "precedence", "timeline", "lost_time"}


def test_light_work_shows_no_negative_load(text_of, pump_run):
    light = kitline.plan(table("task,time,energy\na,1,1.2\nb,1,1.3"), cycle_time=1)
    assert light.to_dict()["lines"][0]["total_load"] < 0
    for text in (text_of(light), str(light), text_of(pump_run), str(pump_run)):
        assert re.findall(r"(?<!\w)-\d\S*", text) == []


def test_a_station_sheet_names_its_workers_and_machines(text_of):
    frame = table("task,name,time,machine,station,workers\n1,Hem,15,lockstitch,1,2")
    sheet = text_of(kitline.check(frame, cycle_time=10, max_parallel=2)).split("Print the")[1]
    assert "2 workers take the workpieces in turn. Each has 20 min for 15 min of work." in sheet
    assert "Each needs lockstitch." in sheet


def test_a_report_does_not_tell_where_its_files_are(text_of, tmp_path):
    lever().to_csv(tmp_path / "l.csv", index=False)
    text = text_of(kitline.plan(tmp_path / "l.csv", cycle_time=60))
    assert "kitline.run('l.csv', cycle_time=60)" in text and str(tmp_path) not in text
