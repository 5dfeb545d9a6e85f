"""The command `open`."""

from contextlib import suppress
from typing import Any

from kitline._cli.endings import leave_at_once
from kitline._cli.flags import pairs
from kitline._cli.session import session


def open_board(source: str | None, options: dict[str, Any], port: int, in_browser: bool) -> None:
    with session() as current:
        from kitline._board.web.server import serve

        options["column"] = pairs("column", options["column"]) if options["column"] else None
        given = {name: value for name, value in options.items() if value is not None}
        with suppress(KeyboardInterrupt):
            serve(source, given, port, in_browser, current.say)
        current.say("The board is closed. Your edits are kept.")
        leave_at_once(0)
