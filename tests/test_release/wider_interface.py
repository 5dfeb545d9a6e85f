"""Adds to `interface` what lines with models, parts, parallel workers, costs and buffers offer.

To record a release, run this file from the project's root, with that release first on the import
path: `python tests/test_release/wider_interface.py FOLDER`. The folder needs an `input.toml`.
"""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import kitline
from tests.test_release.interface import files, interface, keys, tables

EXPORTS = {
    "plan": ["json"],
    "run": ["json", "xlsx", "csv"],
    "simulate": ["xlsx"],
    "sequence": ["json", "csv"],
    "compare": ["xlsx"],
    "read": ["xlsx", "csv"],
}


def results(scenario):
    plan = kitline.plan(scenario, threads=1)
    return {
        "read": kitline.read(scenario),
        "plan": plan,
        "check": kitline.check(scenario, plan=plan),
        "sequence": kitline.sequence(scenario, plan=plan),
        "simulate": kitline.simulate(scenario, plan=plan, buffer=2),
        "run": kitline.run(scenario, threads=1),
        "compare": kitline.compare(scenario, threads=1),
        "periodicity": kitline.periodicity(scenario, periods=[3], threads=1),
        "sweep": kitline.sweep(scenario, vary={"buffer": [1]}, cache=False, threads=1),
    }


def wider_interface(found):
    parts = {part: set(entries) for part, entries in interface().items()}
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        for name, result in found.items():
            parts["keys"].update(keys(result.to_dict(), name))
            parts["tables"].update(tables(name, result))
            parts["files"].update(files(name, result, Path(folder)))
    return {part: sorted(entries) for part, entries in parts.items()}


def record(folder):
    found = results(folder / "input.toml")
    (folder / "interface.json").write_text(json.dumps(wider_interface(found), indent=0) + "\n")
    for name, kinds in EXPORTS.items():
        for kind in kinds:
            found[name].save(folder / f"{name}.{kind}")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
