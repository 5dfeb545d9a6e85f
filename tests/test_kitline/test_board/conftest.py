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
