"""Lists everything that a program can rely on: names, arguments, flags, JSON keys and columns.

To record a release, run this file with that release on the import path:
`python interface.py > tests/data/release-VERSION/interface.json`.
"""

import inspect
import json
import tempfile
import warnings
from pathlib import Path

import openpyxl
import pandas as pd
import typer

import kitline
from kitline._cli.app import app

TABLE = pd.DataFrame(
    {
        "task": ["a", "b", "c", "d"],
        "name": ["Frame", "Motor", "Cover", "Pack"],
        "predecessors": ["", "a", "b", "c"],
        "time": [0.3, 0.3, 0.4, 0.5],
        "time_sd": 0.01,
        "energy": [1, 1.2, 1.3, 1.5],
        "weight": 2,
        "container_pick_time": 0.2,
        "kit_pick_time": 0.02,
        "supermarket_time": 0.1,
        "container_pick_energy": 0.6,
        "kit_pick_energy": 0.1,
        "supermarket_energy": 0.3,
        "container_area": 0.96,
        "bin_area": 0.48,
        "allowed_stations": "1-9",
        "together": ["x", "x", "", ""],
        "zone": ["", "", "", "clean"],
        "allowed_feeding": ["kit", "kit", "", ""],
        "station": [1, 2, 3, 3],
        "feeding": ["kit", "kit", "direct", "direct"],
        "operator": [1, 1, None, None],
    }
)


def results():
    line = {"cycle_time": 1, "station_area": 3.12, "threads": 1}
    short = line | {"cycles": 20, "replications": 2}
    return {
        "plan": kitline.plan(TABLE, rebalance=True, **line),
        "check": kitline.check(TABLE, **line),
        "simulate": kitline.simulate(TABLE, **short),
        "run": kitline.run(TABLE, min_output=0.5, **short),
        "compare": kitline.compare(TABLE, **short),
        "periodicity": kitline.periodicity(TABLE, periods=[2], **short),
        "sweep": kitline.sweep(TABLE, vary={"safety_kits": [1]}, cache=False, **short),
    }


def names():
    for name in kitline.__all__:
        thing = getattr(kitline, name)
        yield name
        if inspect.isfunction(thing):
            yield from arguments(name, thing)
            continue
        yield from (f"{name} is a {b.__name__}" for b in thing.__mro__[1:] if is_known(b))
        for member, value in inspect.getmembers(thing):
            if not member.startswith("_") and not hasattr(Exception, member):
                yield f"{name}.{member}"
                if inspect.isfunction(value):
                    yield from arguments(f"{name}.{member}", value)


def is_known(kind):
    return kind.__name__ in (*kitline.__all__, "ValueError")


def arguments(name, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        position = f" at {place}" * (each.kind == each.POSITIONAL_OR_KEYWORD)
        yield f"{name}({each.name}){position}"
        if each.default is not each.empty:
            yield f"{name}({each.name}) may be left out"


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        for each in command.params:
            yield from (f"{name} {flag}" for flag in (*each.opts, *each.secondary_opts))


def keys(document, path):
    if isinstance(document, dict):
        for key, value in document.items():
            yield f"{path}.{key}"
            yield from keys(value, f"{path}.{key}")
    elif isinstance(document, list):
        for item in document:
            yield from keys(item, f"{path}[]")


def tables(command, result):
    for name in dir(result):
        if not name.startswith("_") and isinstance(table := getattr(result, name), pd.DataFrame):
            yield from (f"{command}.{name}: {column}" for column in table)
    if command == "simulate":
        yield from (f"simulate.events(): {column}" for column in result.events())
    if command == "compare":
        yield from (f"compare.indicators, row: {row}" for row in result.indicators.index)
    if command in ("run", "periodicity"):
        yield from (f"{command}.figures(): {name}" for name in result.figures())


def files(command, result, folder):
    result.save(folder / "r.csv")
    yield from (f"{command} CSV: {column}" for column in pd.read_csv(folder / "r.csv"))
    result.save(folder / "r.xlsx")
    book = openpyxl.load_workbook(folder / "r.xlsx")
    yield f"{command}, first sheet: {book.sheetnames[0]}"
    for sheet in book.worksheets:
        yield from (f"{command}, sheet {sheet.title}: {c.value}" for c in sheet[1] if c.value)


def interface():
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        found = results().items()
        parts = {
            "names": names(),
            "flags": flags(),
            "keys": (key for name, result in found for key in keys(result.to_dict(), name)),
            "tables": (column for name, result in found for column in tables(name, result)),
            "files": (x for name, result in found for x in files(name, result, Path(folder))),
        }
        return {part: sorted(set(entries)) for part, entries in parts.items()}


if __name__ == "__main__":
    print(json.dumps(interface(), indent=0))
