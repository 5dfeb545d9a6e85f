"""A task table as Kitline understood it, before anything is planned."""

import json
import os
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from kitline._formats import format_of
from kitline._results.base import records
from reports.exports.plan_sheets import input_sheets, single_table
from reports.exports.saved_settings import settings_sheets
from reports.exports.spreadsheet import csv_bytes, workbook_bytes
from reports.results.crew_table import crew_frame
from reports.results.task_table import numbered_task_frame, part_frame
from reports.tables.reading import reading_tables, reading_verdict
from reports.terminal import tables_as_text
from scenarios.files.output import write_whole
from scenarios.files.scenario import Scenario

FORMATS = ("csv", "xlsx", "json")


class Table:
    """The clean table, and how it was read."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario

    @property
    def tasks(self) -> pd.DataFrame:
        """A row per task, under Kitline's column names. Times are in `time_unit`."""
        return numbered_task_frame(self._scenario.lines)

    @property
    def parts(self) -> pd.DataFrame:
        """A row per part and task of the parts list."""
        return part_frame(self._scenario.lines)

    @property
    def columns(self) -> pd.DataFrame:
        """A row per column of the file: its letter, header, role, model, unit and the evidence."""
        return pd.DataFrame(map(asdict, self._scenario.table.account.columns))

    @property
    def time_unit(self) -> str:
        return self._scenario.table.unit

    @property
    def skipped(self) -> list[int]:
        """The rows that hold something, but no task."""
        return list(self._scenario.table.account.skipped)

    @property
    def warnings(self) -> list[str]:
        return self._scenario.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        table = self._scenario.table
        document = {"time_unit": self.time_unit, **asdict(table.account)}
        document |= {"warnings": self.warnings, "tasks": records(self.tasks)}
        if table.parts_account:
            document["parts_list"] = asdict(table.parts_account) | {"parts": records(self.parts)}
        if len(crew := crew_frame(self._scenario.lines)):
            document["crew"] = records(crew)
        return dict(json.loads(json.dumps(document)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the clean table as .csv, .xlsx or .json, whole or not at all."""
        content = self._content(format_of(Path(path), FORMATS))
        write_whole(Path(path), content, self._scenario.files)

    def _content(self, kind: str) -> bytes:
        scenario, lines = self._scenario, self._scenario.lines
        if kind == "json":
            return (json.dumps(self.to_dict(), indent=2) + "\n").encode()
        if kind == "csv":
            return csv_bytes(single_table(scenario, lines))
        return workbook_bytes(input_sheets(lines) | settings_sheets(scenario, lines))

    def __repr__(self) -> str:
        return tables_as_text(reading_tables(self._scenario), reading_verdict(self._scenario))

    def _repr_html_(self) -> str:
        parts = [
            f"<h4>{escape(table.title)}</h4>{table.frame.to_html(index=False, border=0)}"
            for table in reading_tables(self._scenario)
        ]
        return "".join([*parts, *(f"<p>{escape(x)}</p>" for x in reading_verdict(self._scenario))])
