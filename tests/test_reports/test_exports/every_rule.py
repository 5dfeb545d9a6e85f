"""Two lines with a plan, which use every kind of column: mix, parts, crews and machines."""

from tests.lines import table

TASKS = """
line,task,name,predecessors,models,time:A [s],time:B [s],energy,weight,container_pick_time [s],kit_pick_time [s],kit_pick_time:B [s],supermarket_time [s],container_area,bin_area,container_quantity,machine,value_added,zone,station,feeding,operator,workers,tool
build,1,Frame,,,20,30,1.5,2,6,2,3,5,0.96,0.48,20,press,yes,,1,kit,1,1,jig
build,2,Lever,1,,15,,1.1,1,5,2,,4,0.48,0.24,50,,no,,1,direct,,1,
build,3,Motor,1,,70,95,6,,,,,,,,,driver,yes,left,2,,1,2,
build,4,Cover,2 3,B,10,12,0.7,,,,,,,,,press,,,2,,,2,
build,5,Test,4,,33.25,40,2.2,0.5,4,1,,3,0.24,0.12,,,no,,3,kit,2,1,
pack,1,Box,,,25,25,1.6,0.3,3,1,,2,0.96,0.48,,,yes,,1,direct,,1,
pack,2,Label,1,,8,9,0.4,,,,,,,,,printer,no,,2,,1,1,
"""  # noqa: E501
PARTS = """
line,task,part,name,quantity,models,weight,container_pick_time [s],kit_pick_time [s],supermarket_time [s],container_area,bin_area,feeding,supplier
build,3,M6,Bolt,4,,0.01,1,0.5,1,0.12,0.06,kit,Acme
build,3,"big, red",Motor,1,B,3,9,4,7,0.96,0.48,direct,
build,5,cap,Cap,2,A,0.1,2,1,1.5,0.24,0.12,kit,
pack,2,tag,Tag,1,,0.01,2,1,1,0.12,0.06,kit,
"""  # noqa: E501


def every_rule():
    """The arguments of a command."""
    return {
        "source": table(TASKS),
        "parts": table(PARTS),
        "cycle_time": 60,
        "mix": "A=2,B=1",
        "drift": 10,
        "max_parallel": 2,
        "max_machines": 2,
        "station_area": [2.16, 3.12],
        "estimate_energy": True,
    }


ON_SIDES = """
task,predecessors,time:A [s],time:B [s],side,position,station_side,station_order,container_pick_time [s],kit_pick_time [s],supermarket_time [s],feeding,operator,allowed_stations,start
a,,10,12,L,{0},,2,4,1,3,kit,1,,Monday
b,,25,20,R,{0},,,,,,,,,
c,,5,5,E,{0},left,1,,,,,,,
d,b,15,0,L,{0},,3,3,1,2,direct,,,
e,a d,10,14,"L/R",{0},right,,,,,,,,
f,e,30,30,R,{1},,,5,2,4,kit,1,{1} right,
g,f,20,25,E,{2},right,,,,,,,,
h,g,20,10,L,{2},,,,,,,,,
"""  # noqa: E501


def on_sides(positions=(1, 2, 3)):
    """The arguments of a command, for a mixed line with kits and waits."""
    source = table(ON_SIDES.format(*positions))
    return {"source": source, "sides": "left,right", "cycle_time": 60, "mix": "A=3,B=1", "drift": 2}
