"""What the page needs of each result at every redraw: whether it holds, and its advice."""

from typing import Any

from kitline._board.advising import settings_of, takes_the_period
from kitline._board.asking import rebalances, starts
from kitline._board.opened import Opened
from kitline._board.shelf import Kept, Shelf
from kitline._board.views.wording import for_the_page, label_of
from kitline._board.ways import Ways, has_missed
from reports.formats import percent
from reports.results.advice import Advice
from reports.results.demand import whole_demand
from reports.results.findings import Findings
from reports.results.trials import meets_demand
from reports.tables.demand import way_cells
from reports.words.demand_answers import will_it_make
from reports.words.way_answers import no_proof
from scenarios.words import listed

Json = dict[str, Any]
_DOWNLOADS = {
    "xlsx": ("workbook", "Download the workbook"),
    "handover": ("handover", "Download the pages to print"),
}


def shelf_view(shelf: Shelf, board: Opened) -> Json:
    return {kind: _kept(kept, board) for kind, kept in shelf.kept.items()}


def _kept(kept: Kept, board: Opened) -> Json:
    is_live, pieces = kept.is_live(board), kept.advice
    view: Json = {"made": kept.made, "is_current": kept.is_current(board), "is_live": is_live}
    shown = [_advice(piece, kept.found, board) for piece in pieces or () if is_live]
    view["advice"] = None if pieces is None else shown
    if isinstance(kept.result, Ways):
        return view | (_ways(kept.result, board) if is_live else {})
    if isinstance(kept.found, Findings) and view["is_current"]:
        first = next(will_it_make(kept.found), None)
        view["first"] = first and {"headline": first.headline, "tone": first.tone}
    return view


def _advice(piece: Advice, found: Any, board: Opened) -> Json:
    view = {"headline": piece.headline, "text": for_the_page(piece.text), "tried": piece.tried}
    if piece.saves in _DOWNLOADS:
        kind, label = _DOWNLOADS[piece.saves]
        return view | {"text": for_the_page(piece.reason), "download": kind, "button": label}
    if not (command := piece.command):
        return view
    if piece.tried and rebalances(command) and _has_pinned_moves(board):
        view["text"] = f"{view['text']} The moves that you have pinned come on top."
    values = [f"“{label_of(name)}” to {x}" for name, x in settings_of(command).items()]
    is_for_demand = "service_level" in command.options
    if takes_the_period(piece, found) or (command.command == "plan" and not is_for_demand):
        view["then"] = "board"
    elif command.command not in ("periodicity", "kitting"):
        view["then"] = "simulation"
    hint = f"Sets {listed(values)}. Undo takes it back." if values and not is_for_demand else ""
    return view | {"button": piece.headline, "hint": hint}


def _has_pinned_moves(board: Opened) -> bool:
    return any(
        start.plan.stations[number - 1].today != today.station_of.get(task)
        for name, start in starts(board).items()
        if (today := board.found(name).before)
        for task, number in start.plan.station_of.items()
        if task in today.station_of
    )


def _ways(ways: Ways, board: Opened) -> Json:
    found = ways.found
    rows: list[Json] = []
    if ways.today:
        rows.append({"cells": way_cells(ways.today) | {"Moves": "–"}, "is_today": True})
    for index, way in enumerate(ways.options):
        moves, cells = way.board.findings.moves, way_cells(way.found)
        cells["Moves"] = "–" if moves is None else f"{moves:,}"
        is_taken = way.board.fingerprint == board.fingerprint
        misses = has_missed(found) or (bool(found.ending) and not meets_demand(way.found))
        is_best = way.found.workers == found.workers and not has_missed(found)
        marks = {"is_taken": is_taken, "is_best": is_best, "misses": misses and not is_best}
        rows.append({"cells": cells, "index": index} | marks)
    names = [x for x in rows[0]["cells"] if any(r["cells"][x] not in (None, "–") for r in rows)]
    return _about(found) | {
        "missed": has_missed(found),
        "columns": names,
        "rows": [row | {"cells": [row["cells"][name] for name in names]} for row in rows],
    }


def _about(found: Findings) -> Json:
    if not found.ending:
        target = percent(float(found.scenario.settings.min_output or 0))
        return {
            "headline": f"No plan was found that makes {target}. This comes nearest",
            "text": "",
        }
    demand, level = whole_demand(found), found.scenario.settings.service_level or 0
    aim = f"{f'{demand:,}' if demand else 'the demand'} in {float(100 * level):g}% of shifts"
    headline = f"No way was found to make {aim}" if has_missed(found) else f"Ways to make {aim}"
    return {"headline": headline, "text": " ".join(no_proof(found).details)}
