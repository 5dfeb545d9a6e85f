import pandas as pd
import pytest

import kitline
from tests.lines import table


def test_an_unpaced_line_tells_waiting_from_being_blocked():
    # The middle station lets one piece through every 12. The first is blocked, and the last waits.
    line = table("task,time,station\na,6,1\nb,12,2\nc,3,3")
    result = kitline.simulate(line, cycle_time=10, buffer=0, cycles=40)
    shares = {bar.name: list(bar.x) for bar in result.figures()["flow"].data}
    assert shares["blocked"] == pytest.approx([50, 0, 0], abs=1)
    assert shares["waiting for work"] == pytest.approx([0, 0, 75], abs=1)
    assert "Stations waiting for work 25.0% Stations blocked 16.7%" in " ".join(str(result).split())


def test_each_of_a_stations_workers_has_a_row_in_the_timeline():
    line = table("task,time,station,workers\na,18,1,2")
    figure = kitline.simulate(line, cycle_time=10, max_parallel=2, cycles=20).figures()["timeline"]
    assert set(figure.data[0].y) == {"station 1a", "station 1b"}


def test_a_long_line_at_a_glance():
    line = pd.DataFrame({"task": range(50), "time": [8] * 49 + [11], "station": range(1, 51)})
    fitting, over = kitline.check(line, cycle_time=10).figures()["overview"].data
    assert (list(fitting.y), list(over.x), list(over.y)) == ([8] * 49, [50], [11])
