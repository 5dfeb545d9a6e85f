"""A small line of today, and plans for it that are made by hand."""

from dataclasses import replace

import kitline
from reports.results.findings import Findings, LineFindings
from scenarios.files.loading import load
from scenarios.plan.plans import arrange
from scenarios.plan.stations import with_identities
from scenarios.plan.table_plan import table_plan
from tests.lines import table

NAMES = ("Door", "WP20 <b>Press", "trim", "Test")
TODAY = """
task,name,time [min],predecessors,container_pick_time,kit_pick_time,supermarket_time,feeding,machine
a,Hang door,0.2542,,0.05,0.02,0.03,direct,
b,Press pin,0.3,a,0.05,0.02,0.03,direct,press
c,Clip trim,0.4,b,0.05,0.02,0.03,kit,
d,Fit seal,0.4,c,,,,,
e,Leak test,0.5,d,,,,,
"""


def today(names=NAMES):
    """Tasks a and b have a station each, c and d share the third, and e has the fourth."""
    return table(TODAY).assign(station=[names[k] for k in (0, 1, 2, 2, 3)])


def by_hand(station_of, today_of, names=NAMES):
    """`today_of` gives today's number for each station of the plan that is not new."""
    scenario = load(today(names), {"cycle_time": 1, "rebalance": True})
    (line,) = scenario.lines
    plan = arrange(line, station_of, [("c", "")], [[station_of["c"]]])
    plan = replace(with_identities(line, plan, today_of), lower_bound=plan.workers)
    found = LineFindings(line, plan, before=table_plan(line, line.tasks))
    return kitline.Plan(Findings(scenario, (found,)))


def closed_and_opened(names=NAMES):
    """The second station closes into the first, and c goes to a new one between them."""
    return by_hand({"a": 1, "b": 1, "c": 2, "d": 3, "e": 4}, {1: 1, 3: 3, 4: 4}, names)
