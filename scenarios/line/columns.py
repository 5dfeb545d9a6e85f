"""The names of the columns of a task table and of a parts list."""

FAILURE_COLUMNS = ("mtbf", "mttr")
TIME_COLUMNS = (
    *("time", "time_sd", "container_pick_time", "kit_pick_time", "supermarket_time"),
    *FAILURE_COLUMNS,
)
ENERGY_COLUMNS = ("energy", "container_pick_energy", "kit_pick_energy", "supermarket_energy")
AREA_COLUMNS = ("container_area", "bin_area")
NUMBER_COLUMNS = (*TIME_COLUMNS, *ENERGY_COLUMNS, "weight", *AREA_COLUMNS, "container_quantity")
# What a packaging gives figures for.
PICK_COLUMNS = (
    *("container_pick_time", "kit_pick_time", "supermarket_time"),
    *(*AREA_COLUMNS, "container_quantity"),
)
SUPPLY_COLUMNS = ("packaging", "delivered_by")
GEOMETRY_COLUMNS = ("reach", "lift_from", "lift_to", "twist")
LIFTING_COLUMNS = (*GEOMETRY_COLUMNS, "grip", "lifting_aid")
FACTOR_COLUMNS = ("rating", "allowance", "frequency")
OBSERVED = "observed_time"  # in an export: the time before those factors
READING = "reading_"  # and, with a number, each of its readings
RULE_COLUMNS = ("allowed_stations", "together", "zone", "allowed_feeding")
CREW_COLUMNS = ("machine", "max_parallel", "value_added")
PEOPLE_COLUMNS = ("skill", "person")  # they count only with a named crew
OWN_TIME = "time@"  # and a person's name
BY_SKILL = "skill"  # in such a column: the person's efficiency decides, as if there were none
SIDE_COLUMNS = ("side", "position", "station_side", "station_order")  # only with sides
TIMING_COLUMNS = ("start", "wait")  # of an exported plan with sides; they follow from the rest
FRAME_TIMING_COLUMNS = (*TIMING_COLUMNS, "end", "waits_for")  # of a result's frame
PLAN_COLUMNS = ("station", "feeding", "operator", "workers", "stays")
COLUMNS = (
    *("line", "task", "name", "predecessors"),
    *(*NUMBER_COLUMNS, *SUPPLY_COLUMNS, *RULE_COLUMNS, *CREW_COLUMNS, *PLAN_COLUMNS),
)
PART_NUMBER_COLUMNS = tuple(
    c for c in NUMBER_COLUMNS if c not in ("time", "time_sd", "energy", *FAILURE_COLUMNS)
)
PART_COLUMNS = (
    *("line", "task", "part", "name", "quantity", "models"),
    *(*PART_NUMBER_COLUMNS, *SUPPLY_COLUMNS, "allowed_feeding", "feeding"),
)
# The columns that act only when a setting is given. Until then they may hold anything.
SETTING_OF = {
    "container_quantity": "refill_time",
    "packaging": "estimate_picks",
    "delivered_by": "boxes_by_train",
    "machine": "max_machines",
    "max_parallel": "max_parallel",
    "workers": "max_parallel",
    "models": "mix",
    "mtbf": "breakdowns",
    "mttr": "breakdowns",
    **dict.fromkeys(LIFTING_COLUMNS, "lifting"),
}
# An export puts it after the name of an unused column that would otherwise be given a role.
AS_GIVEN = " (as given)"
