"""Every result prints, shows in a notebook, and saves by file extension."""

import json
import os
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, Generic, TypeVar

import pandas as pd

from kitline._formats import format_of
from reports.exports.spreadsheet import csv_bytes, workbook_bytes
from reports.results.advice import Advice
from reports.results.findings import Contrast, Findings
from reports.results.grid import Grid
from scenarios.files.output import write_whole
from scenarios.files.scenario import Scenario

Found = TypeVar("Found", Findings, Contrast, Grid)


class Result(ABC, Generic[Found]):
    def __init__(self, found: Found) -> None:
        self._found: Found = found

    @property
    def _scenario(self) -> Scenario:
        return self._found.scenario

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return self._document() | {"advice": [piece.to_dict() for piece in self._advice()]}

    @abstractmethod
    def _document(self) -> dict[str, Any]:
        """The JSON without the advice."""

    def _try_advice(self) -> None:
        """Trials wait until the advice is asked for, and run once."""
        found: Any = self._found
        if isinstance(found, Findings):
            from kitline._trials.trying import with_tried_advice

            found = with_tried_advice(found)
        self._found = found

    def _advice(self) -> list[Advice]:
        from reports.summary import advice_on

        self._try_advice()
        return advice_on(self._found)

    @abstractmethod
    def _sheets(self) -> dict[str, pd.DataFrame]:
        """The sheets of a workbook."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes .json, .csv, .xlsx or the .html report, whole or not at all."""
        write_whole(Path(path), self._content(format_of(Path(path))), self._scenario.files)

    def _content(self, kind: str) -> bytes:
        if kind == "html":
            from reports.pages.html import page

            advice = [piece.without_folders().to_dict() for piece in self._advice()]
            return page(self._found, self._document() | {"advice": advice}).encode(
                errors="backslashreplace"
            )
        if kind == "json":
            return (json.dumps(self.to_dict(), indent=2) + "\n").encode()
        return csv_bytes(self._single_table()) if kind == "csv" else self._workbook()

    def _single_table(self) -> pd.DataFrame:
        return next(iter(self._sheets().values()))

    def _workbook(self) -> bytes:
        return workbook_bytes(self._sheets())

    def __repr__(self) -> str:
        from reports.terminal import as_text

        self._try_advice()
        return as_text(self._found)

    def _repr_html_(self) -> str:
        from reports.pages.html import fragment

        self._try_advice()
        return fragment(self._found)


def records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows in JSON's own types."""
    return list(json.loads(frame.to_json(orient="records", date_format="iso", default_handler=str)))
