import pytest

from kitline._board.desk import Desk
from tests.test_kitline.test_board.boards import BRACKET, Board


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "state")


@pytest.fixture
def bracket(tmp_path):
    path = tmp_path / "bracket.csv"
    path.write_text(BRACKET)
    return path


@pytest.fixture
def board(desk, bracket):
    return Board(desk, bracket, cycle_time="60")


@pytest.fixture
def new_page(browser):
    """Its pages may ask only the board's server, and may not fail."""
    context, troubles = browser.new_context(viewport={"width": 1280, "height": 720}), []
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: troubles.append(error.error))
    context.on("dialog", lambda dialog: troubles.append(dialog.message))
    local = ("http://127.0.0.1:", "blob:", "data:")
    context.on("request", lambda r: r.url.startswith(local) or troubles.append(r.url))

    def opened(address):
        page = context.new_page()
        page.emulate_media(reduced_motion="reduce")
        page.goto(address)
        return page

    yield opened
    context.close()
    assert not troubles
