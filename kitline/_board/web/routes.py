"""The page's files and its API. A route only unpacks the request, and asks the desk."""

import json
import mimetypes
from base64 import b64decode
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from kitline._board.desk import Desk
from kitline._board.keeping.copies import Files, refuse_too_many, uploaded
from kitline._board.keeping.history import OutdatedError
from kitline._board.opened import Opened
from kitline._board.people import places_for, with_person
from kitline._board.plans import last_target
from kitline._board.targets import targets, turns_at
from kitline._board.views import results
from kitline._board.views.kitting import kitting_view
from kitline._board.views.positions import turns_view
from kitline._board.views.settings import settings_form
from kitline._board.views.table import table_view
from kitline._board.views.wording import for_the_page
from kitline._board.views.work_order import work_order_view
from kitline._crashes import internal_error
from reports.results.findings import LineFindings
from scenarios.errors import InputError, KitlineError
from scenarios.examples import EXAMPLES
from scenarios.reading.sheet import MOST_FILE_BYTES

Json = dict[str, Any]
_MOST_BYTES = 3 * MOST_FILE_BYTES  # two files at the limit, in Base64


class _Api:
    """Each method gets the parts of the path by name, and the request's JSON or its query."""

    def __init__(self, desk: Desk, first: str | None) -> None:
        self.desk, self.first = desk, first

    def home(self, asked: Json) -> Json:
        return {
            "first": self.first,
            "remarks": self.desk.remarks,
            "boards": self.desk.history.boards(),
            "examples": EXAMPLES,
            "form": settings_form(),
            "most_bytes": MOST_FILE_BYTES,
        }

    def open(self, asked: Json) -> Json:
        if asked.get("example") in EXAMPLES:
            return {"id": self.desk.open_example(asked["example"])}
        return {"id": self.desk.open_files(_files(asked))}

    def forget(self, asked: Json, board: str) -> Json:
        self.desk.forget(board)
        self.first = None if self.first == board else self.first
        return self.home(asked)

    def view(self, asked: Json, board: str) -> Json:
        return self.desk.view(board)

    def pulse(self, asked: Json, board: str) -> Json:
        return self.desk.pulse(board)

    def table(self, asked: Json, board: str) -> Json:
        first = str(asked.get("first", ""))[:9]
        start = int(first) if first.isdecimal() else 0
        return table_view(self.desk.opened(board), start, asked.get("of") == "parts")

    def targets(self, asked: Json, board: str) -> Json:
        opened = self.desk.opened(board)
        found, task = _line_and_task(opened, asked)
        return {
            "targets": [target._asdict() for target in targets(found, task, opened.kitted(found))]
        }

    def turns(self, asked: Json, board: str) -> Json:
        opened, station = self.desk.opened(board), _part(asked, "station")
        found, task = _line_and_task(opened, asked)
        numbers = range(1, last_target(found.line, found.plan) + 1)
        if not (found.line.sides and station in map(str, numbers)):
            raise InputError("station: the line has no such side of a position.")
        return turns_view(*turns_at(found, task, opened.kitted(found), int(station)))

    def places(self, asked: Json, board: str) -> Json:
        person = _part(asked, "person")
        found = with_person(self.desk.opened(board), _part(asked, "line"), person)
        return {"targets": [target._asdict() for target in places_for(found, person)]}

    def edit(self, asked: Json, board: str, name: str) -> Json:
        self.desk.edit(board, _part(asked, "revision", int), name, _part(asked, "with", dict))
        return self.desk.view(board)

    def add_files(self, asked: Json, board: str) -> Json:
        use, replaces = str(asked.get("use", "")), str(asked.get("replaces", ""))
        seen = _part(asked, "revision", int)
        is_new = self.desk.add_files(board, seen, _files(asked), use, replaces)
        return self.desk.view(board) | {"has_new_files": is_new}

    def start(self, asked: Json, board: str, kind: str) -> Json:
        self.desk.start_job(board, _part(asked, "revision", int), kind, _part(asked, "with", dict))
        return self.desk.view(board)

    def stop(self, asked: Json, board: str) -> Json:
        if job := self.desk.jobs.get(board):
            job.stop()
        return self.desk.view(board)

    def result(self, asked: Json, board: str, kind: str) -> Json:
        found = self.desk.result(board, kind)._found
        if kind == "kitting":
            return kitting_view(found)
        return results.study_view(found) if kind == "study" else results.simulation_view(found)

    def work_order(self, asked: Json, board: str) -> Json:
        return work_order_view(self.desk.opened(board))

    def download(self, asked: Json, board: str, kind: str) -> Response:
        name, content = self.desk.download(board, kind)
        saved_as = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name)}"}
        return Response(content, headers=saved_as, media_type="application/octet-stream")


def application(desk: Desk, token: str, first: str | None) -> Starlette:
    """`first` is the board that the page shows when its address names none."""
    api = _Api(desk, first)
    calls: dict[str, Callable[..., Any]] = {
        "GET /plotly.js": _plotly,
        "GET /api/home": api.home,
        "POST /api/boards": api.open,
        "GET /api/boards/{board}": api.view,
        "GET /api/boards/{board}/pulse": api.pulse,
        "GET /api/boards/{board}/table": api.table,
        "GET /api/boards/{board}/targets": api.targets,
        "GET /api/boards/{board}/turns": api.turns,
        "GET /api/boards/{board}/places": api.places,
        "GET /api/boards/{board}/work-order": api.work_order,
        "GET /api/boards/{board}/results/{kind}": api.result,
        "GET /api/boards/{board}/downloads/{kind}": api.download,
        "POST /api/boards/{board}/edits/{name}": api.edit,
        "POST /api/boards/{board}/files": api.add_files,
        "POST /api/boards/{board}/jobs/{kind}": api.start,
        "POST /api/boards/{board}/stop": api.stop,
        "POST /api/boards/{board}/forget": api.forget,
    }
    # On Windows the registry may call these text/plain, and a browser would refuse them.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    page = Mount("/", StaticFiles(directory=Path(__file__).parents[1] / "static", html=True))
    routes = [_route(call, function) for call, function in calls.items()]
    return Starlette(routes=[Mount(f"/{token}", routes=[*routes, page])])


def _route(call: str, function: Callable[..., Any]) -> Route:
    method, path = call.split()

    async def endpoint(request: Request) -> Response:
        try:
            asked = await _body(request) if method == "POST" else dict(request.query_params)
            answer = await run_in_threadpool(function, asked, **request.path_params)
            return answer if isinstance(answer, Response) else _json(answer)
        except KitlineError as error:
            faults = [for_the_page(fault) for fault in getattr(error, "faults", [str(error)])]
            return _json({"errors": faults}, 409 if isinstance(error, OutdatedError) else 400)
        except ClientDisconnect:
            return Response(status_code=400)
        except Exception as error:
            return _json({"errors": [internal_error(error)]}, 500)

    return Route(path, endpoint, methods=[method])


def _json(content: Json, status: int = 200) -> Response:
    return Response(json.dumps(content), status, media_type="application/json")


async def _body(request: Request) -> Json:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > _MOST_BYTES:
            raise InputError(f"The upload is larger than the limit of {MOST_FILE_BYTES >> 20} MB.")
    try:
        return dict(json.loads(body))
    except (ValueError, TypeError, RecursionError):
        raise InputError("The request is no JSON object.") from None


def _part(asked: Json, name: str, kind: type = str) -> Any:
    if not isinstance(asked.get(name), kind):
        raise InputError(f"The request lacks its '{name}'.")
    return asked[name]


def _line_and_task(opened: Opened, asked: Json) -> tuple[LineFindings, str]:
    found, task = opened.found(_part(asked, "line")), _part(asked, "task")
    if task not in found.line.task:
        raise InputError(f"The task table has no task {task}.")
    return found, task


def _files(asked: Json) -> Files:
    given = _part(asked, "files", list)
    try:
        contents = [(str(name), b64decode(text, validate=True)) for name, text in given]
    except (ValueError, TypeError):
        raise InputError("The upload is damaged. Please try again.") from None
    files: Files = {}
    for name, content in contents:
        files |= uploaded(name, content)
        refuse_too_many(files)
    return files


def _plotly(asked: Json) -> Response:
    return Response(_plotly_script(), media_type="text/javascript")


@cache
def _plotly_script() -> bytes:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs()).encode()
