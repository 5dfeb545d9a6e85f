"""Starts the board's server on this machine alone, and opens the browser."""

import gc
import secrets
import socket
import threading
import webbrowser
from collections.abc import Callable, Mapping
from typing import Any

import uvicorn

from kitline._board.desk import Desk
from kitline._board.web.guard import Guard
from kitline._board.web.routes import application
from scenarios.errors import InputError
from scenarios.files.output import user_folder

HOST = "127.0.0.1"


def serve(
    source: str | None,
    options: Mapping[str, Any],
    port: int,
    in_browser: bool,
    say: Callable[[str], None],
) -> None:
    """Prints the address, and serves until Ctrl-C. Port 0 is any free one."""
    if options and source is None:
        raise InputError(f"{next(iter(options))}: it needs an INPUT; or set it on the page.")
    desk = Desk(user_folder("state") / "board")
    first = None if source is None else desk.open_input(source, options)
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(f"port: {port} cannot be used: {error.strerror}.") from None
    # Without it, each small answer would wait 40 ms for the browser's acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    host, token = f"{HOST}:{listener.getsockname()[1]}", secrets.token_hex(16)
    address = f"http://{host}/{token}/"
    config = uvicorn.Config(
        Guard(application(desk, token, first), host, token),
        log_config=None,
        log_level="error",
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
    )
    # A full collection holds a move up for 100 ms, and by default comes after every few of them.
    gc.freeze()
    gc.set_threshold(20_000)
    print(address, flush=True)
    say("The board is at this address until you press Ctrl-C. Every edit is kept as you make it.")
    for remark in desk.remarks:
        say(remark)
    if in_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    uvicorn.Server(config).run([listener])
