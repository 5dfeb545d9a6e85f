import shutil
from collections import Counter

import pytest

import kitline
from tests.lines import table
from tests.test_reports.awkward import NAMES, awkward_line

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no Chromium was found on the PATH")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a result's report, and holds it to what every report must do."""
    page, troubles = browser.new_page(viewport={"width": 390, "height": 800}), []
    page.on("console", lambda message: message.type == "error" and troubles.append(message.text))
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or troubles.append(r.url))

    def open_report(result):
        result.save(tmp_path / "r.html")
        page.goto((tmp_path / "r.html").as_uri())
        page.wait_for_selector("body[data-ready]")
        drawn = "f => f.querySelectorAll('.point, .js-line').length"
        counts = [figure.evaluate(drawn) for figure in page.query_selector_all("figure:visible")]
        assert counts and all(counts)
        assert (
            page.evaluate("JSON.parse(document.getElementById('result').text)") == result.to_dict()
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        return page

    yield open_report
    page.close()
    assert not troubles


def traces(page, chart):
    return page.eval_on_selector_all(f"[data-chart={chart}] .chart", "all => all.map(c => c.data)")


def sums(chart):
    total = Counter()
    for trace in (trace for trace in chart if trace["name"] != "rest needed"):
        for worker, amount in zip(trace["y"], trace["x"]):
            total[worker] += amount
    return total


def assert_charts_equal(page, lines):
    for name, key in (("workload", "work"), ("energy", "energy_index")):
        for chart, line in zip(traces(page, name), lines, strict=True):
            assert sums(chart) == pytest.approx({w["name"]: w[key] for w in line["workers"]})


def test_run(opened, pump_run):
    page = opened(pump_run)
    assert page.inner_text(".headline") == "18 workers"
    assert_charts_equal(page, pump_run.to_dict()["simulation"]["lines"])
    assert page.locator(".sheet").count() == 18
    assert page.content().count("plotly.js v") == 1


def test_simulate(opened, pump_run):
    result = kitline.simulate(
        "pump", plan=pump_run, cv=0.1, travel_time=2, cycles=100, replications=2
    )
    page = opened(result)
    for chart, line in zip(traces(page, "lost_time"), result.to_dict()["lines"], strict=True):
        assert sums(chart).total() == pytest.approx(line["mean_cycle_time"] - 0.75)
        assert f"{line['overrun_share']:.1%}" in page.inner_text("#simulation table")


@pytest.mark.slow
def test_compare(opened):
    result = kitline.compare("pump", station_area=2.16)
    page, document = opened(result), result.to_dict()
    assert page.inner_text(".headline") == "18 integrated, 20 hierarchical"
    pairs = zip(
        *(document[method]["simulation"]["lines"] for method in ("hierarchical", "integrated"))
    )
    assert_charts_equal(page, [line for pair in pairs for line in pair])


@pytest.mark.parametrize(
    "study",
    [
        lambda: kitline.periodicity("pump", periods="5-6", station_area=2.16, threads=1),
        lambda: kitline.sweep("pump", vary={"cycle_time": [0.5, 1.5, 1.8]}, threads=1),
    ],
    ids=["periodicity", "sweep"],
)
@pytest.mark.slow
def test_studies(opened, study):
    result = study()
    page = opened(result)
    for name in ("workers", "kitted_parts", "output_per_hour"):
        assert traces(page, name)[0][0]["y"] == [row[name] for row in result.to_dict()["rows"]]


def test_names_appear_as_typed(opened):
    page = opened(kitline.run(awkward_line(), cycle_time=60))
    assert page.locator(".station .chip").all_text_contents() == NAMES
    assert page.inner_text("#line-1 h2").startswith("<i>L</i>")
    assert set(NAMES) <= set(page.locator("[data-chart=workload] .bartext").all_text_contents())
    chart = page.query_selector("[data-chart=workload] .chart")
    for index, name in enumerate(NAMES):
        chart.evaluate("(c, n) => Plotly.Fx.hover(c, [{curveNumber: 0, pointNumber: n}])", index)
        page.wait_for_function(
            "text => document.querySelector('.hovertext')?.textContent.startsWith(text)",
            arg=f"{name}: {name}",
        )


@pytest.mark.slow
def test_a_mixed_line(opened):
    line = table("task,time:A,time:<b>,station\na,13,7,1\nb,4,9,2")
    settings = {"mix": "A=2,<b>=2", "cycle_time": 10, "drift": 4}
    page = opened(kitline.sequence(line, sequence=["A", "A", "<b>", "<b>"], **settings))
    assert [sums(chart) for chart in traces(page, "model")] == [
        {"station 1": 13, "station 2": 4},
        {"station 1": 7, "station 2": 9},
    ]
    assert page.locator(".units > span").all_text_contents() == ["1 A", "2 A", "3 <b>", "4 <b>"]
    # The second A starts 3 late, and needs 16 of the 14 that it may have.
    assert page.inner_text(".units .cut") == "2 A"
    (cut,) = (trace for trace in traces(page, "movement")[0] if trace["name"] == "overload")
    assert cut["x"] == [2]
    page.click("summary:has-text('Precedence')")
    page.wait_for_selector("[data-chart=precedence] .point")


@pytest.mark.slow
def test_a_long_line_is_drawn_where_it_is_read_and_for_paper(browser, tmp_path):
    line = table("task,time,station\n" + "\n".join(f"{n},9,{n}" for n in range(1, 46)))
    kitline.check(line, cycle_time=10).save(tmp_path / "r.html")
    page = browser.new_page(viewport={"width": 390, "height": 400})
    page.goto((tmp_path / "r.html").as_uri())
    page.wait_for_selector("body[data-ready]")
    assert not page.locator(".point").count()
    page.locator("[data-chart=overview]").evaluate("figure => figure.scrollIntoView()")
    page.wait_for_selector("[data-chart=overview] .point")
    assert not page.locator("[data-chart=workload] .point").count()
    bars = "document.querySelectorAll('[data-chart=workload] .point').length"
    assert page.evaluate(f"dispatchEvent(new Event('beforeprint')), {bars}") == 45
    page.close()
