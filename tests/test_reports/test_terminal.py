import io

from rich.console import Console

import kitline
from reports.terminal import print_summary
from tests.lines import table


def test_a_narrow_terminal_cuts_no_figure():
    line = table("task,time:Standard,time:Comfort,time:Executive,station\na,11.25,22.25,33.25,1")
    mix = "Standard=1,Comfort=1,Executive=1"
    result, text = kitline.check(line, mix=mix, cycle_time=44.5), io.StringIO()
    print_summary(
        result._found, Console(file=text, force_terminal=True, width=44, color_system=None)
    )
    rows = [row.split()[2:] for row in text.getvalue().splitlines() if row.startswith("station 1")]
    assert len(rows) == 2
    assert rows[0] + rows[1] == ["a", "22.25", "11.25", "22.25", "33.25", "22.25"]
