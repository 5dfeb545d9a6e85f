"""Our figures beside those of Battini et al. (2017), written into docs/paper.md."""

from dataclasses import replace
from statistics import mean
from typing import Any

import kitline
from benchmarks.pages import put_table
from benchmarks.sets import PUMP_CASES
from scenarios.energy.estimates import Motions, estimate_energy
from scenarios.files.loading import load
from scenarios.line.columns import ENERGY_COLUMNS
from scenarios.numbers import show

# Table 2: the energy index of each task that has a part, fed direct, in kcal/min.
TABLE_2 = {
    "1": 3.96,
    "2": 5.05,
    "3": 4.74,
    "4": 3.67,
    "5": 3.48,
    "6": 3.80,
    "7": 2.72,
    "8": 3.11,
    "9": 3.19,
    "10": 3.70,
    "12": 3.70,
    "13": 3.37,
    "14": 3.45,
    "15": 3.67,
    "16": 5.59,
    "17": 2.72,
    "18": 3.32,
    "19": 3.41,
    "20": 2.71,
    "27": 3.50,
    "30": 3.70,
    "33": 3.66,
    "34": 3.50,
    "35": 3.32,
    "36": 3.50,
    "37": 3.70,
    "38": 2.72,
    "39": 3.50,
    "40": 3.56,
    "41": 3.32,
    "42": 3.43,
    "44": 4.47,
    "47": 3.30,
    "48": 3.39,
}
# Table 3: integrated less hierarchical, in the four cases.
TABLE_3 = {
    "workers": ("Workers", 0, -2, -2, -1),
    "lead_time": ("Lead time, min", -2.4, -1.4, -1.1, -1.0),
    "idle_time": ("Idle time, min", -0.48, -1.78, -3.70, -0.95),
    "line_floor": ("Floor at the line, m²", -11.0, -9.8, -10.8, -7.2),
    "supermarket_floor": ("Floor in the supermarket, m²", 11.5, 6.7, 4.8, 4.8),
    "highest_energy_index": ("Highest index, kcal/min", -1.08, -0.38, 0.10, 0.11),
    "mean_energy_index": ("Mean index, kcal/min", -0.35, 0.07, 0.48, -0.01),
}
HEAVY_TASKS = ("2", "3", "16", "21", "26", "51")


def main() -> None:
    _task_indices()
    _comparisons()
    _estimator()


def _task_indices() -> None:
    tasks = {task: own for line in load("pump", {}).lines for task, own in line.efforts.items()}
    cells = []
    for task, theirs in TABLE_2.items():
        effort = tasks[task].alone("direct")
        cells.append([task, f"{float(round(effort.energy / effort.time, 2)):.2f}", f"{theirs:.2f}"])
    rows = [[cell for own in cells[start::12] for cell in own] for start in range(12)]
    put_table(
        "table-2", ["Task", "Ours", "Paper"] * 3, [row + [""] * (9 - len(row)) for row in rows]
    )


def _comparisons() -> None:
    results = [kitline.compare("pump", time_limit=120, **case) for case in PUMP_CASES]
    cases = [f"Case {number}" for number in range(1, 5)]
    rows = []
    for name, (label, *theirs) in TABLE_3.items():
        figures = [result.indicators.loc[name] for result in results]
        cells = [
            f"{show(old, 2)} → {show(new, 2)}: **{new - old:+.2f}** ({paper:+})".replace(
                ".00**", "**"
            )
            for (old, new), paper in zip(figures, theirs)
        ]
        rows.append([label, *cells])
    put_table("table-3", ["", *cases], rows)

    def span(ends: dict[str, Any]) -> str:
        return " to ".join(dict.fromkeys(show(ends[end], 2) for end in ("best", "worst")))

    rows = [
        [
            case,
            line,
            found["optimal_balances"],
            span(found["workers"]),
            span(found["highest_energy_index"]),
        ]
        for case, result in zip(cases, results)
        for line, found in result.to_dict()["balances"].items()
        if found
    ]
    put_table("balances", ["", "Line", "Optimal balances", "Workers", "Highest index"], rows)


def _estimator() -> None:
    rows = []
    for column in ENERGY_COLUMNS:
        errors = {}
        for line in load("pump", {}).lines:
            blank: dict[str, Any] = {column: None}
            blanked = replace(line, tasks=tuple(replace(task, **blank) for task in line.tasks))
            for task, guess in zip(line.tasks, estimate_energy(blanked, Motions()).tasks):
                if measured := getattr(task, column):
                    errors[task.id] = float(getattr(guess, column) / measured - 1)
        heavy = [error for task, error in errors.items() if task in HEAVY_TASKS]
        others = [error for task, error in errors.items() if task not in HEAVY_TASKS]
        sizes = (f"{mean(map(abs, some)):.1%}" for some in ([*errors.values()], others))
        bias = f"{mean(errors.values()):+.1%}"
        rows.append(
            [f"`{column}`", len(errors), *sizes, bias, f"{mean(heavy):+.1%} ({len(heavy)})"]
        )
    header = ["Column", "Tasks", "Mean error", "Without heavy tasks", "Bias", "Bias on heavy tasks"]
    put_table("estimator", header, rows)
