"""Seeded small lines in the brute force's terms, and the same lines as Kitline takes them."""

from fractions import Fraction
from random import Random

import pandas as pd

from scenarios.files.loading import load
from tests.brute_force import fewest_stations, parts_of

RULES = ("pins", "together", "zone", "feeding", "limits", "energy_limit", "areas")
FACTORY = ("train", "costs", "parallel", "machines", "mix", "parts")
PER_MINUTE = {"s": 60, "min": 1, "h": Fraction(1, 60), "tmu": Fraction(10_000, 6)}


def random_line(seed, most_tasks=7, rules=()):
    """Coarse numbers, so that loads often meet a limit exactly."""
    random = Random(seed)
    rows = []
    for task in range(random.randint(2, most_tasks)):
        row = {"after": [other for other in range(task) if random.random() < 0.4]}
        row |= _effort(random, "", [10, 20, 30, 40, 50, 60])
        if random.random() < 0.65:
            row |= _part(random)
        rows.append(row)
    settings = {"cycle_time": random.choice([80, 100, 120]), "kit_area": 1, "delivery_period": 1}
    if random.random() < 0.7:
        settings["station_area"] = [random.choice([2, 3, 4, 5])]
    if random.random() < 0.5:
        settings["supermarket_area"] = random.choice([1, 2, 3, 5])
    if random.random() < 0.15:  # one task's load is exactly the cycle: 0.41·E − 0.76·T
        random.choice(rows).update(time=40, energy=340)
        settings["cycle_time"] = 109
    if seed % 10 == 9:  # short tasks whose parts must be kitted, and make long kits
        for row in (row for row in rows if "kit_pick_time" in row):
            row.update(
                time=10, energy=0, container_area=9, supermarket_time=random.choice([40, 60])
            )
        settings = settings | {"station_area": [4], "supermarket_area": 99}
    _add_rules(random, rows, settings, rules)
    _add_factory(random, rows, settings, rules)
    if "today" in rules:
        _add_today(random, rows, settings)
    _add_places(random, rows, settings, rules)
    if "crew" in rules:
        _add_crew(random, rows, settings)
    if "boxes" in rules:
        _add_boxes(random, rows, settings)
    if "scores" in rules:
        _add_scores(random, rows, settings)
    if "lifts" in rules:
        _add_lifts(random, rows, settings)
    return rows, settings


def sided_line(seed, count, rules=()):
    """A line with this many sides. Its `station_names` are those of its positions."""
    rows, settings = random_line(seed, 5, [rule for rule in rules if rule != "names"])
    random, sides = Random(seed), ["left", "right", "front"][:count]
    settings |= {"sides": sides, "cycle_time": settings["cycle_time"] + random.choice([0, 20])}
    for task, row in enumerate(rows):
        if task and not row["after"] and random.random() < 0.6:  # so that there are waits
            row["after"] = [task - 1]
        if random.random() < 0.75:
            row["side"] = random.sample(sides, random.randint(1, count - 1))
        if "allowed_stations" in row:
            row["allowed_stations"] += [k + 1 for k in row["allowed_stations"]]
    if "max_stations" in settings:
        settings["max_stations"] += count
    if random.random() < 0.2:
        settings["max_positions"] = random.randint(1, 3)
    if "names" in rules:
        last = max(max([row.get("station", 1), *row.get("allowed_stations", [])]) for row in rows)
        positions = -(-last // count) + random.randint(0, 1)
        settings["station_names"] = ["Door", "Trim", "Axle", "Cab", "Test", "Wash"][:positions]
    return rows, settings


def _part(random, times=(10, 20, 30)):
    part = _effort(random, "container_pick_", times)
    part["container_area"] = random.choice([1, 2, 3, 4])
    if random.random() < 0.9:
        part |= _effort(random, "kit_pick_", [0, 10])
        part |= _effort(random, "supermarket_", [10, 20, 40, 60])
        part["bin_area"] = random.choice([1, 2])
    return part


def _effort(random, prefix, times):
    time = random.choice(times)
    return {prefix + "time": time, prefix + "energy": time * random.choice([0, 1, 2, 3, 4, 6, 8])}


def _add_rules(random, rows, settings, rules):
    for position, row in enumerate(rows):
        if "pins" in rules and random.random() < 0.3:
            near = range(max(1, position - 1), position + 3)
            row["allowed_stations"] = random.sample(near, random.randint(1, 2))
        if "together" in rules and random.random() < 0.35:
            row["together"] = random.choice("ab")
        if "zone" in rules and random.random() < 0.6:
            row["zone"] = random.choice(["wet", "dry"])
        if "feeding" in rules and "kit_pick_time" in row and random.random() < 0.5:
            row["allowed_feeding"] = random.choice(["direct", "kit"])
    if "limits" in rules:
        settings["max_stations"] = random.randint(2, 4)
        settings["max_supermarket_operators"] = random.randint(0, 1)
    if "energy_limit" in rules:
        settings["energy_limit"] = random.choice([2, 3, 3.5])
    if "areas" in rules:
        settings["station_area"] = random.sample([0, 1, 3, 4], 2)


def _add_factory(random, rows, settings, rules):
    for row in rows:
        if "parts" in rules and random.random() < 0.35:
            row["parts"] = [_part(random, [5, 10]) for _ in range(random.choice([1, 1, 2]))]
            row["parts"][0] |= {"quantity": random.choice([1, 2]), "container_area": 1}
        if "parallel" in rules and random.random() < 0.4:
            row["time"] *= random.choice([2, 3])
        if "parallel" in rules and random.random() < 0.2:
            row["max_parallel"] = random.choice([1, 2])
        if "machines" in rules and random.random() < 0.8:
            row["machine"] = random.choice(["press", "drill", "saw"])
        if "mix" in rules and random.random() < 0.2:
            row["models"] = [random.choice("AB")]
            row["time:A"] = row["time"] * (row["models"] == ["A"])
        elif "mix" in rules:
            row["time:A"] = random.choice([row["time"], row["time"] + 20, 10])
            for part in row.get("parts", []):
                part["models"] = random.sample("AB", random.randint(1, 2))
        for part in parts_of(row) if "costs" in rules else ():
            part["container_quantity"] = random.choice([5, 20])
    if "train" in rules:
        settings |= {"travel_time": random.choice([0, 40]), "stop_time": random.choice([0, 30, 50])}
        settings |= {"trains": random.choice([1, 1, 2, "auto"])}
        settings |= {"train_capacity": random.choice([1, 1, 2])} if random.random() < 0.6 else {}
    if "costs" in rules:
        settings |= {"floor_cost": random.choice([500, 8000]), "train_cost": 40, "refill_time": 90}
    if "parallel" in rules:
        settings["max_parallel"] = random.choice([2, 3])
    if "machines" in rules:
        settings["max_machines"] = random.choice([1, 2])
    if "mix" in rules:
        settings |= {"mix": {"A": random.choice([1, 2]), "B": 1}, "drift": random.choice([0, 10])}


def _add_today(random, rows, settings):
    operators = [random.randint(1, 2) for _ in range(9)]
    for position, row in enumerate(rows):
        if position and random.random() < 0.1:  # a new task
            continue
        row["station"] = max(1, position // 2 + random.randint(0, 2))
        row["fixed"] = random.random() < 0.1
        for part in parts_of(row):
            if "allowed_feeding" in part:
                part["feeding"] = part["allowed_feeding"]
            elif "kit_pick_time" in part:
                part["feeding"] = random.choice(["direct", "kit"])
        if any(part.get("feeding") == "kit" for part in parts_of(row)):
            row["operator"] = operators[row["station"]]
    settings |= {"max_moves": random.randint(1, 3)} if random.random() < 0.4 else {}
    settings["rebalance"] = True


def _add_places(random, rows, settings, rules):
    """Names, with a spare station or none; `stays` on more tasks; and keep_stations."""
    if "names" in rules:
        last = max(max([row.get("station", 1), *row.get("allowed_stations", [])]) for row in rows)
        names = random.sample(["Door", "WP10", "Bay 2", "20A", "Trim", "WP5", "Test", "x", "y"], 9)
        settings["station_names"] = names[: last + random.randint(0, 1)]
    for row in rows if "stays" in rules else ():
        row["fixed"] = "station" in row and random.random() < 0.35
    if "keep" in rules and "today" in rules:
        settings["keep_stations"] = True


def _add_boxes(random, rows, settings):
    for part in (part for row in rows for part in parts_of(row) if random.random() < 0.7):
        part |= {"delivered_by": "train", "container_area": 1}
        part["container_quantity"] = random.choice([1, 2, 3, 7])
    settings |= {"boxes_by_train": True, "safety_boxes": random.choice([0, 0, 1])}
    if "train_capacity" in settings:
        settings["train_capacity"] += random.choice([0, 1])


def _add_crew(random, rows, settings):
    """A task with a machine has a skill too, so that the machine is never taken for it."""
    names = ["Ann", "Ben", "Cy", "Dee", "Eli"][: random.randint(3, 5)]
    levels = [Fraction(percent, 100) for percent in (0, 50, 80, 100, 100, 110, 125, 200)]
    settings["crew"] = {name: {skill: random.choice(levels) for skill in "xy"} for name in names}
    for row in rows:
        if "machine" in row or random.random() < 0.7:
            row["skill"] = random.choice("xy")
        if random.random() < 0.2:
            row["own_times"] = {names[0]: random.choice([None, 10, 30, 70])}
    if random.random() < 0.3:
        settings["absent"] = [random.choice(names)]


def _add_scores(random, rows, settings):
    settings["max_score"] = {"back": random.choice([12, 15, 20]), "arms": random.choice([14, 21])}
    for row, name in ((row, name) for row in rows for name in settings["max_score"]):
        row[f"score_{name}"] = random.choice([0, 2, 5, 8])
        if "mix" in settings and random.random() < 0.3:
            row[f"score_{name}:A"] = random.choice([0, 9])
        for part in parts_of(row):
            part[f"container_pick_score_{name}"] = random.choice([0, 2, 4])
            if "kit_pick_time" in part:
                part[f"kit_pick_score_{name}"] = random.choice([0, 1])
                part[f"supermarket_score_{name}"] = random.choice([0, 3, 8])


def _add_lifts(random, rows, settings):
    settings["max_lifting_index"] = random.choice([1, Fraction(5, 4)])
    for row in rows:
        for part in parts_of(row):
            part["weight"] = random.choice([1, 4, 6, 7, 8, 9, 11])
            part["reach [cm]"] = random.choice([25, 25, 50, 60])
            part["lifting_aid"] = random.choice(["yes", "no", "no", "no", "no"])


def fine_line(seed, unit, rules=()):
    """Times and energies as a spreadsheet computes them. The rows have them as Kitline holds them,
    in ninths of a millionth, and the frame has them to 15 decimals."""
    rows, settings = random_line(seed, 6, rules)
    random, typed = Random(seed), []
    settings["cycle_time"] = random.choice([300, 600, 1200])
    for row in rows:
        typed.append({})
        for column in (column for column in row if column.endswith(("time", "energy"))):
            scale = Fraction(1 if column.endswith("energy") else PER_MINUTE[unit], 100)
            value = row[column] * scale * settings["cycle_time"] / 100 * random.uniform(0.8, 1.2)
            typed[-1][column] = f"{value:.15f}"
            row[column] = _held(Fraction(typed[-1][column])) / scale
    frame, options = as_input(rows, settings)
    frame = frame.assign(**pd.DataFrame(typed))
    options |= {k: v * PER_MINUTE[unit] for k, v in options.items() if _is_scaled(k)}
    options["time_unit"] = unit
    return rows, settings, load(frame, options).lines[0]


def _held(number):
    return Fraction(round(number * 9_000_000), 9_000_000)


def as_input(rows, settings):
    names, sides = settings.get("station_names"), settings.get("sides")
    if names and sides:
        names = [f"{position} {side}" for position in names for side in sides]

    def cells(row):
        typed = {k: v / 100 if _is_scaled(k) else v for k, v in row.items()}
        typed |= {"models": " ".join(row["models"])} if "models" in row else {}
        if "station" in row and names:
            typed["station"] = names[row["station"] - 1]
        elif "station" in row and sides:
            position, side = divmod(typed.pop("station") - 1, len(sides))
            typed |= {"position": position + 1, "station_side": sides[side]}
        typed |= {"side": ", ".join(row["side"])} if "side" in row else {}
        if "allowed_stations" in row and names:
            typed["allowed_stations"] = "; ".join(names[k - 1] for k in row["allowed_stations"])
        typed |= {"stays": "yes"} if row.get("fixed") else {}
        return {k: v for k, v in typed.items() if k not in ("after", "parts", "fixed", "own_times")}

    frame = pd.DataFrame(
        {"task": f"t{n}", "predecessors": " ".join(f"t{k}" for k in row["after"]), **cells(row)}
        for n, row in enumerate(rows)
    )
    options = {k: Fraction(v, 100) if _is_scaled(k) else v for k, v in settings.items()}
    if "crew" in settings:
        options["crew"] = pd.DataFrame(
            {"worker": name} | {skill: f"{100 * level}%" for skill, level in skills.items()}
            for name, skills in settings["crew"].items()
        )
        for name in {name for row in rows for name in row.get("own_times", {})}:
            own = (row.get("own_times", {}).get(name, "skill") for row in rows)
            frame[f"time@{name}"] = [x / 100 if isinstance(x, int) else x for x in own]
    if "mix" in settings:
        options["mix"] = ",".join(f"{model}={count}" for model, count in settings["mix"].items())
    parts = [
        {"task": f"t{task}", "part": f"p{n}", **cells(part)}
        for task, row in enumerate(rows)
        for n, part in enumerate(row.get("parts", []))
    ]
    return frame, options | ({"parts": pd.DataFrame(parts)} if parts else {})


def _is_scaled(name):
    return name.split(":")[0].endswith(("time", "energy", "drift"))


def as_line(rows, settings):
    return load(*as_input(rows, settings)).lines[0]


def classic_line(seed):
    """Eleven tasks with only times and precedence, and their fewest stations."""
    random = Random(seed)
    cycle, density = random.choice([10, 12, 30]), random.choice([0, 0.1, 0.3])
    least = random.choice([0, cycle // 4])
    times = [random.randint(least, cycle * random.choice([2, 3]) // 3) for _ in range(11)]
    after = [[other for other in range(task) if random.random() < density] for task in range(11)]
    frame = pd.DataFrame({"task": range(1, 12), "time": times})
    frame["predecessors"] = [" ".join(str(other + 1) for other in earlier) for earlier in after]
    return load(frame, {"cycle_time": cycle}).lines[0], fewest_stations(times, after, cycle)
