"""What a periodicity study or a sweep finds out."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from reports.formats import value_text
from reports.results.findings import Findings
from reports.results.indicators import SAME_OUTPUT
from reports.results.rows import VERDICT, PlannedRow, Row, by_cost
from scenarios.commands import Request
from scenarios.files.scenario import Scenario

Kind = Literal["periodicity", "sweep", "kitting"]


@dataclass(frozen=True)
class Grid:
    kind: Kind
    scenario: Scenario
    varied: tuple[str, ...]
    rows: tuple[Row, ...]
    points: int  # that were asked for; after Ctrl-C only the finished ones have a row
    interrupted: bool
    keeps_plan: bool
    recommended: int | None = None  # a delivery period
    reason: str = ""
    chosen: Findings | None = None  # the recommended period, planned and simulated
    request: Request = field(default_factory=Request, kw_only=True)

    def records(self) -> list[dict[str, Any]]:
        """The rows as exported: all with the same columns, and the verdict last."""
        rows = [row.cells() for row in self.rows]
        names = dict.fromkeys(name for row in rows for name in row if name not in VERDICT)
        return [{name: row.get(name) for name in (*names, *VERDICT)} for row in rows]

    def name_of(self, row: Row) -> str:
        if self.kind == "periodicity":
            return f"period {row.period}"
        text = ", ".join(f"{name} {value_text(value)}" for name, value in row.settings.items())
        return f"({text})" if len(self.varied) > 1 else text

    @cached_property
    def planned(self) -> list[PlannedRow]:
        return [row for row in self.rows if isinstance(row, PlannedRow)]

    @property
    def working(self) -> list[PlannedRow]:
        return [row for row in self.planned if not row.failure]

    @property
    def recommended_row(self) -> PlannedRow | None:
        rows = self.planned if self.recommended else ()
        return next((row for row in rows if row.period == self.recommended), None)

    @property
    def line_names(self) -> list[str]:
        """The lines that have an output column of their own."""
        return list(self.planned[0].line_outputs) if self.planned else []

    @property
    def has_costs(self) -> bool:
        return any(row.cost_per_piece for row in self.planned)

    @property
    def unproven(self) -> list[PlannedRow]:
        """The rows whose workers, or whose cost where that decides, more time may still lower."""
        own = [row for row in self.planned if row.status != "given" and row.method == "integrated"]
        return [
            row
            for row in own
            if row.status != "optimal"
            or (self.has_costs and row.cost_bound is None and not row.all_proven)
        ]

    def undecided_against(self, best: PlannedRow) -> list[PlannedRow]:
        """The other rows that work, and whose bound leaves room for a lower cost than this one."""
        return [
            row
            for row in self.working
            if row is not best and row.cost_bound is not None
            if row.cost_bound < min(by_cost(row), by_cost(best)) * (1 - 1e-9)
        ]

    @property
    def by_buffer(self) -> dict[int, PlannedRow]:
        """In a sweep of the buffer alone, the rows by their places, fewest first."""
        rows = self.planned if self.varied == ("buffer",) else []
        return dict(sorted({int(row.settings["buffer"]): row for row in rows}.items()))

    @property
    def enough_buffer(self) -> int | None:
        """The fewest places within half a point of the best output."""
        shares = {places: row.output_share for places, row in self.by_buffer.items()}
        if len(shares) < 2:
            return None
        return min(n for n, share in shares.items() if share >= max(shares.values()) - SAME_OUTPUT)

    @property
    def has_own_plan(self) -> bool:
        """Whether the kept plan is the user's. A plan that the study made itself is not saved."""
        lines, options = self.scenario.lines, self.request.options
        made = "workers" in options or any(
            x.settings.rebalances or x.settings.workers for x in lines
        )
        in_table = any(task.station for line in lines for task in line.tasks)
        return self.keeps_plan and not made and (in_table or "plan" in options)
