from pathlib import Path

import pytest

from kitline._board.views.table import table_view
from kitline._board.views.wording import for_the_page, remedies


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Name it: --column time=...", "Name it: choose “time” above the right column."),
        ('as in --column time="A b".', "as in “time” above column 'A b'."),
        ('Else add --column line="".', "Else choose “not used” above the line column."),
        ("If so, add --rows 2-4,7.", "If so, set “Rows” to 2-4,7."),
        ("Then leave it out with --rows.", "Then leave it out with the tick beside its row."),
        ("unless --max-parallel allows more", "unless “Workers per station” allows more"),
        ("there is no task --fast or a--rows", "there is no task --fast or a--rows"),
    ],
)
def test_a_flag_becomes_the_pages_control(text, shown):
    assert for_the_page(text) == shown


def test_only_a_flag_with_a_value_to_use_gets_a_button():
    text = 'Add --column time="B", --time-unit s, --column task=HEADER or --mix "A=1,B=1".'
    assert remedies(text) == [
        {"label": "Choose “time” above column 'B'", "reading": {"column": {"time": "B"}}},
        {"label": "Set “Time unit” to s", "settings": {"time_unit": "s"}},
    ]


def test_no_sample_table_gets_a_message_with_a_flag(desk):
    for path in (Path(__file__).parents[2] / "data" / "sheets").iterdir():
        shown = table_view(desk.opened(desk.open_files({path.name: path.read_bytes()})), 0)
        texts = [own["text"] for own in shown["faults"] + shown["warnings"]] + [*shown["notes"]]
        assert texts and not [text for text in texts if " --" in text]
