"""A small line with two sides, whose starts and waits are worked out by hand.

1L: a 0-2, waits 4 for c, b 6-9      1R: c 0-6, d 6-8
2L: nobody                           2R: e 0-5
"""

import re
from dataclasses import replace
from html import unescape

import kitline
from reports.results.findings import Findings, LineFindings
from scenarios.files.loading import load
from scenarios.plan.plans import arrange
from scenarios.plan.stations import with_identities
from scenarios.plan.table_plan import table_plan
from tests.lines import table

SIDES = {"sides": "left,right", "cycle_time": 10, "time_unit": "s"}
LINE = """
task,name,time,predecessors,station
a,Hang door,2,,1L
b,Fit seal,3,c,1L
c,Press pin,6,,1R
d,Clip trim,2,,1R
e,Leak test,5,b d,2R
"""


def checked(text=LINE, **settings):
    return kitline.check(table(text), **SIDES | settings)


def rebalanced(*stations, today_of, text=LINE):
    """Each station is its tasks' letters in order. `today_of` gives today's numbers."""
    scenario = load(table(text), SIDES | {"rebalance": True})
    (line,) = scenario.lines
    station_of = {task: k for k, own in enumerate(stations, 1) for task in own}
    plan = with_identities(line, arrange(line, station_of, (), order="".join(stations)), today_of)
    plan = replace(plan, lower_bound=plan.workers)
    found = LineFindings(line, plan, before=table_plan(line, line.tasks))
    return kitline.Plan(Findings(scenario, (found,)))


def said(result):
    return " ".join(str(result).split())


def page_text(result, kind="html"):
    main = result._content(kind).decode().split("</main>")[0].split("<main>")[1]
    main = re.sub(r"<script.*?</script>", "", main)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", main)).split())
