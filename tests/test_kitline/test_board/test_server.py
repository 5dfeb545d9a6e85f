"""Every request here goes to the server that these tests have started."""

import json
import re
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.test_kitline.test_board.boards import served


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with served(tmp_path_factory.mktemp("state"), "shirt") as own:
        yield urlsplit(own)


def ask(address, path, body=None, **headers):
    connection = HTTPConnection(address.netloc, timeout=60)
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    return response.status, response.read().decode(), response.headers


def test_the_first_line_is_the_address_of_the_page(address):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", address.geturl())
    status, text, headers = ask(address, address.path)
    assert status == 200 and "<title>Kitline" in text
    assert "default-src 'self'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["", "main.js", "api/home"])
def test_a_request_needs_the_token_and_the_boards_own_host_and_origin(address, path):
    right = address.path + path
    assert ask(address, right, Origin=f"http://{address.netloc}")[0] == 200
    assert ask(address, f"/{path}")[0] == ask(address, f"/{'0' * 32}/{path}")[0] == 403
    for host in (f"board.example:{address.port}", f"localhost:{address.port}", "127.0.0.1"):
        assert ask(address, right, Host=host)[0] == 403
    for origin in ("https://board.example", "null", f"http://{address.netloc}0"):
        assert ask(address, right, Origin=origin)[0] == 403


def test_a_refused_request_changes_nothing(address):
    body = json.dumps({"example": "pump"})
    assert ask(address, f"{address.path}api/boards", body, Origin="https://board.example")[0] == 403
    assert len(json.loads(ask(address, f"{address.path}api/home")[1])["boards"]) == 1


def test_only_the_pages_own_files_are_served(address):
    assert ask(address, f"{address.path}../desk.py")[0] == 404


@pytest.mark.parametrize(
    "body", ["{", "[1]", "{}", '{"files": []}', '{"files": [["a.csv", "?"]]}', '{"files": [1]}']
)
def test_a_bad_request_gets_a_sentence(address, body):
    status, text, _ = ask(address, f"{address.path}api/boards", body)
    assert status == 400 and json.loads(text)["errors"][0].endswith(".")


def test_the_command_refuses_what_it_cannot_open(cli, address):
    for words, cause in (
        (["missing.xlsx"], "no such file"),
        (["pump", "--cycle-time", "fast"], "cycle_time"),
        (["--cycle-time", "1"], "needs an INPUT"),
        (["--port", address.port], "cannot be used"),
    ):
        result = cli("open", "--no-browser", *words)
        assert result.exit_code == 2 and cause in result.stderr
