"""The build sequence, ten units to a row."""

import pandas as pd

from reports.results.findings import LineFindings
from reports.tables.text import Table

_PER_ROW = 10


def sequence_table(found: LineFindings) -> Table:
    assert found.sequence
    models = found.sequence.models
    rows = [
        (f"{start + 1}-{start + len(row)}", ", ".join(row))
        for start in range(0, len(models), _PER_ROW)
        if (row := models[start : start + _PER_ROW])
    ]
    frame = pd.DataFrame(rows, columns=["Units", "Models"])
    return Table(f"{found.line.name}: build sequence", frame, ("Units", "Models"), ("Models",))
