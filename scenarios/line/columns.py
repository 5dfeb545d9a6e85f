"""The names of the columns of a task table and of a parts list."""

TIME_COLUMNS = ("time", "time_sd", "container_pick_time", "kit_pick_time", "supermarket_time")
ENERGY_COLUMNS = ("energy", "container_pick_energy", "kit_pick_energy", "supermarket_energy")
AREA_COLUMNS = ("container_area", "bin_area")
NUMBER_COLUMNS = (*TIME_COLUMNS, *ENERGY_COLUMNS, "weight", *AREA_COLUMNS)
RULE_COLUMNS = ("allowed_stations", "together", "zone", "allowed_feeding")
PLAN_COLUMNS = ("station", "feeding", "operator")
COLUMNS = ("line", "task", "name", "predecessors", *NUMBER_COLUMNS, *RULE_COLUMNS, *PLAN_COLUMNS)
