"""Random scenarios on the command line, each of whose advice is followed."""

import json
from pathlib import Path
from random import Random

from scenarios.commands import Request, takes
from tests.random_lines import as_input, random_line, sided_line

_RULES = ("today", "parallel", "mix", "train", "names", "stays", "together", "machines", "parts")
_STUDIES = (
    ("compare", {}),
    ("periodicity", {"periods": "1-3", "floor_cost": 300, "train_cost": 40}),
    ("sweep", {"vary": {"safety_kits": "0,1"}}),
)


def only_the_json(found, document):
    """Stands in for a report, whose charts take longer than a small plan."""
    return f'<script type="application/json" id="result">{json.dumps(document)}</script>'


def random_command(seed, time_limit=6, sides=0):
    """Writes a table into the current folder, and returns the words of a command for it."""
    random = Random(seed)
    rules = [rule for rule in _RULES if random.random() < (0.5 if rule == "today" else 0.2)]
    if sides:
        rules = [rule for rule in rules if rule != "parallel"]
    frame, options = as_input(
        *sided_line(seed, sides, rules) if sides else random_line(seed, 6, rules)
    )
    has_plan = "station" in frame or "position" in frame
    frame.to_csv("line.csv", index=False)
    if "parts" in options:
        options["parts"].to_csv("parts.csv", index=False)
        options["parts"] = "parts.csv"
    if random.random() < 0.6:
        for area in ("station_area", "supermarket_area"):
            options.pop(area, None)
    command = random.choice(["run"] * 5 + ["simulate", "simulate", "plan", "check", "sequence"])
    if (command == "check" and not has_plan) or (command == "sequence" and "mix" not in options):
        command = "run"
    if command != "run" and random.random() < 0.6:  # today's plan is then judged as it is
        for name in ("rebalance", "max_moves", "max_workers", "keep_stations"):
            options.pop(name, None)
    options |= {"cv": random.choice([None, 0.1, 0.2, 0.3]), "shift": "1h", "replications": 3}
    options |= {"time_limit": time_limit, "threads": 1, **_question(random, command, options)}
    if seed % 10 == 7:
        command, study = random.choice(_STUDIES[1:] if sides else _STUDIES)
        options |= study | {"keep_plan": (has_plan and random.random() < 0.5) or None}
    if sides:
        options |= {"buffer": None, "sides": ",".join(options["sides"])}
    options = {name: x for name, x in options.items() if x is not None and takes(command, name)}
    return Request(command, "line.csv", options).words()


def _question(random, command, options):
    demand = int(60 / options["cycle_time"])
    crew = {"cycle_time": None, "max_workers": None, "workers": random.randint(2, 8)}
    questions = [{}, {}, {"demand": demand}, {"demand": demand, "cycle_time": None}, {"buffer": 1}]
    if command != "check":
        questions += [crew, crew | {"demand": 2 * demand}]
    if command == "run":
        questions += [
            {"min_output": random.choice([0.95, 0.99])},
            {"demand": demand, "service_level": "90%"},
        ]
    return random.choice(questions)


def figures_in(document):
    """What `tried` may promise, from the other parts of a result's JSON."""
    plan = document.get("plan", document)
    figures = {"workers": plan["workers"], **document.get("indicators", {})}
    figures["cycle_time"] = max(line["cycle_time"] for line in plan["lines"])
    figures["moves"] = document.get("changes", {}).get("moved_tasks")
    figures["overload"] = document.get("sequence", document).get("overload")
    return figures


def follow_all_advice(cli, seed, time_limit=6, sides=0):
    """Returns the advice, after each of its commands has run and kept its promise."""
    words = random_command(seed, time_limit, sides)
    result = cli(*words, "--json")
    assert "a trial failed" not in result.stderr, (words, result.stderr)
    advice = json.loads(result.stdout).get("advice", [])
    tried = [piece["tried"] for piece in advice if "tried" in piece]
    efforts = [(figures["workers"], figures.get("moves", 0)) for figures in tried]
    assert efforts == sorted(efforts), words
    # Saving comes first, because the next `run` writes another report.
    for piece in sorted(advice, key=lambda piece: "--out" not in piece.get("command", ())):
        if not (command := piece.get("command")):
            continue
        result = cli(*command, "--json", *(["--no-trials"] if command[0] != "check" else []))
        document, said = json.loads(result.stdout), (words, piece, result.stderr)
        assert result.exit_code != 2, said
        if "tried" in piece:
            figures = figures_in(document)
            assert {name: figures[name] for name in piece["tried"]} == piece["tried"], said
        else:
            assert "Tried" not in piece["text"], said
            piece["refused"] = "errors" in document
        if "--out" in command:
            assert Path(command[command.index("--out") + 1]).exists(), said
    return advice
