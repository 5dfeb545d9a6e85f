"""On the sheet `tasks`: the formulas from a row's readings and factors to its standard time."""

import re

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from reports.exports.spreadsheet import Formula
from scenarios.line.columns import OBSERVED, READING


def with_study_formulas(tasks: pd.DataFrame) -> pd.DataFrame:
    """Each formula refers to its own row only, so the rows may still be sorted."""
    names = [str(header).partition(" [")[0] for header in tasks.columns]
    if not {"time", OBSERVED, "rating", "allowance", "frequency"} <= set(names):
        return tasks
    at = {name: names.index(name) for name in names}
    readings = [at[name] for name in names if re.fullmatch(rf"{READING}\d+", name)]
    frame = tasks.astype(object)
    for index, cells in enumerate(tasks.itertuples(index=False)):
        if pd.isna(cells[at[OBSERVED]]):
            continue
        cell = {name: f"{xl_col_to_name(column)}{index + 2}" for name, column in at.items()}
        factors = (
            f"IF(ISNUMBER({cell['rating']}),{cell['rating']},1)*(1+N({cell['allowance']}))"
            f"*IF(ISNUMBER({cell['frequency']}),{cell['frequency']},1)"
        )
        formulas = {"time": f"{cell[OBSERVED]}*{factors}"}
        if taken := [cells[column] for column in readings if not pd.isna(cells[column])]:
            span = f"{cell[names[readings[0]]]}:{cell[names[readings[-1]]]}"
            formulas[OBSERVED] = f"AVERAGE({span})"
            if "time_sd" in at and len(taken) > 1:
                # A spread that the table stated itself stays as it is.
                scale = cells[at["time"]] / (cells[at[OBSERVED]] or 1)
                if abs(pd.Series(taken).std() * scale - cells[at["time_sd"]]) < 1e-5:
                    formulas["time_sd"] = f"IF(COUNT({span})>1,STDEV({span}),0)*{factors}"
        for name, text in formulas.items():
            frame.iat[index, at[name]] = Formula(text, cells[at[name]])
    return frame
