"""The guard alone, with no socket: a test cannot count on being allowed to open port 80."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.responses import Response

from kitline._board.web.guard import Guard


def status(own_host, host, origin):
    sent = []

    async def send(message):
        sent.append(message)

    headers = [(b"host", host.encode()), (b"origin", f"http://{origin}".encode())]
    scope = {"type": "http", "path": "/token/", "headers": headers}
    with ThreadPoolExecutor() as pool:  # Playwright may be running a loop in this thread
        pool.submit(asyncio.run, Guard(Response(), own_host, "token")(scope, None, send)).result()
    return sent[0]["status"]


@pytest.mark.parametrize(
    ("own_host", "host", "origin", "wanted"),
    [
        ("127.0.0.1:80", "127.0.0.1", "127.0.0.1", 200),
        ("127.0.0.1:80", "127.0.0.1:80", "127.0.0.1:80", 200),
        ("127.0.0.1:80", "127.0.0.1", "127.0.0.1:8080", 403),
        ("127.0.0.1:8080", "127.0.0.1", "127.0.0.1:8080", 403),
        ("127.0.0.1:8080", "127.0.0.1:8080", "127.0.0.1", 403),
    ],
)
def test_only_port_80_may_be_left_out(own_host, host, origin, wanted):
    assert status(own_host, host, origin) == wanted
