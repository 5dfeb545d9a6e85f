"""Seeded small lines in the brute force's terms, and the same lines as Kitline takes them."""

from fractions import Fraction
from random import Random

import pandas as pd

from scenarios.files.loading import load

RULES = ("pins", "together", "zone", "feeding", "limits", "energy_limit", "areas")


def random_line(seed, most_tasks=7, rules=()):
    """Coarse numbers, so that loads often meet a limit exactly."""
    random = Random(seed)
    rows = []
    for task in range(random.randint(2, most_tasks)):
        row = {"after": [other for other in range(task) if random.random() < 0.4]}
        row |= _effort(random, "", [10, 20, 30, 40, 50, 60])
        if random.random() < 0.65:
            row |= _effort(random, "container_pick_", [10, 20, 30])
            row["container_area"] = random.choice([1, 2, 3, 4])
            if random.random() < 0.9:
                row |= _effort(random, "kit_pick_", [0, 10])
                row |= _effort(random, "supermarket_", [10, 20, 40, 60])
                row["bin_area"] = random.choice([1, 2])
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
    return rows, settings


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
        if "today" in rules:
            row["station"] = max(1, position // 2 + random.randint(0, 2))
    if "limits" in rules:
        settings["max_stations"] = random.randint(2, 4)
        settings["max_supermarket_operators"] = random.randint(0, 1)
    if "energy_limit" in rules:
        settings["energy_limit"] = random.choice([2, 3, 3.5])
    if "areas" in rules:
        settings["station_area"] = random.sample([0, 1, 3, 4], 2)
    if "today" in rules:
        settings |= {"max_moves": random.randint(1, 3)} if random.random() < 0.4 else {}
        settings["rebalance"] = True


def as_input(rows, settings):
    def cells(task, row):
        typed = {k: v / 100 if k.endswith(("time", "energy")) else v for k, v in row.items()}
        typed["predecessors"] = " ".join(f"t{earlier}" for earlier in typed.pop("after"))
        return {"task": f"t{task}", **typed}

    frame = pd.DataFrame([cells(*numbered) for numbered in enumerate(rows)])
    return frame, settings | {"cycle_time": Fraction(settings["cycle_time"], 100)}


def as_line(rows, settings):
    return load(*as_input(rows, settings)).lines[0]
