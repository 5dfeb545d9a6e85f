"""What a spreadsheet shows, in each format: hidden rows and columns, h:mm, errors."""

import io
from datetime import time

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from tests.test_scenarios.test_reading.layouts import opened, refusal, tasks_of, xlsx
from tests.test_scenarios.test_reading.test_plant import PLANT

ROWS = [["Task", "Time", "Retimed"], ["a", 1, 4], ["b", 2, 5], ["c", 3, 6]]


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def hidden_xlsx(rows=ROWS):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(S=rows)))
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["B"].hidden = True
    return saved(book)


def hidden_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    sheet.row(2).hidden = sheet.col(1).hidden = True
    return saved(book)


def ods_of(rows, hidden_row=None, hidden_column=None):
    """A cell is its text, or its text and its attributes."""
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="S")
    for c in range(len(rows[0])):
        shown = "collapse" if c == hidden_column else "visible"
        sheet.addElement(table.TableColumn(visibility=shown))
    for r, row in enumerate(rows):
        sheet.addElement(
            cells := table.TableRow(visibility="filter" if r == hidden_row else "visible")
        )
        for cell in row:
            shown, kind = cell if isinstance(cell, tuple) else (cell, {"valuetype": "string"})
            cells.addElement(element := table.TableCell(**kind))
            element.addElement(text.P(text=str(shown)))
    book.spreadsheet.addElement(sheet)
    return saved(book)


@pytest.mark.parametrize("write", [hidden_xlsx, hidden_xls, lambda: ods_of(ROWS, 2, 1)])
def test_hidden_rows_and_columns(write):
    said = " ".join(opened(write()).warnings)
    assert "hides row 3," in said and "'Time' is hidden" in said and 'time="Retimed"' in said
    shown = opened(write(), rows="visible", column={"time": "Retimed"})
    assert tasks_of(shown) == {"a": (4,), "c": (6,)}


def test_visible_rows_are_not_offered_if_they_need_a_hidden_one():
    rows = [["Task", "Name", "Time", "After"], ["a", "", 1], ["b", "", 2, "a"], ["c", "", 3, "b"]]
    (warning,) = opened(hidden_xlsx(rows)).warnings
    assert "hides row 3" in warning and "--rows" not in warning


def test_a_fault_in_a_hidden_row_comes_with_the_flag():
    rows = [["Task", "Name", "Time"], ["a", "", 1], ["b", "", -2], ["c", "", 3]]
    assert "--rows visible" in refusal(hidden_xlsx(rows))


def test_hidden_rows_of_a_parts_list():
    parts = {"p": hidden_xlsx([["task", "note", "part"], ["a", "", "nut"], ["a", "", "old nut"]])}
    assert "hides row 3" in " ".join(opened("task,time\na,4", parts, parts="p").warnings)
    (task,) = opened("task,time\na,4", parts, parts="p", rows="visible").lines[0].tasks
    assert [part.id for part in task.listed_parts] == ["nut"]


def test_a_binary_workbook():
    content = (PLANT / "hidden-merged-and-error.xlsb").read_bytes()
    scenario = opened(content)
    said = " ".join(scenario.warnings)
    assert "hides row 5," in said and "'Time (s)' is hidden" in said
    assert tasks_of(scenario)["3"] == (31, "1")
    assert "task 9: its formula gives #REF!" in refusal(content, column={"predecessors": "Other"})


def timed_xlsx(code):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(S=[["task", "time"], ["a", time(0, 14, 30)]])))
    book.active["B2"].number_format = code
    return saved(book)


def timed_xls(code):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for at, cell in {(0, 0): "task", (0, 1): "time", (1, 0): "a"}.items():
        sheet.write(*at, cell)
    sheet.write(1, 1, time(0, 14, 30), xlwt.easyxf(num_format_str=code))
    return saved(book)


def timed_ods(code):
    shown = {"h:mm": "0:14", "hh:mm": "00:14", "[h]:mm": "0:14", "mm:ss": "14:30"}.get(
        code, "0:14:30"
    )
    return ods_of(
        [["task", "time"], ["a", (shown, {"valuetype": "time", "timevalue": "PT00H14M30S"})]]
    )


@pytest.mark.parametrize("write", [timed_xlsx, timed_xls, timed_ods])
@pytest.mark.parametrize("code", ["h:mm", "hh:mm", "[h]:mm", "mm:ss", "h:mm:ss"])
def test_only_hours_and_minutes_get_a_warning(write, code):
    scenario = opened(write(code))
    assert tasks_of(scenario) == {"a": (870,)}
    assert bool(scenario.warnings) == code.endswith("mm")


def test_a_huge_duration_counts_only_on_the_sheet_that_is_used():
    content = (PLANT / "huge-duration-elsewhere.xlsx").read_bytes()
    assert [own[0] for own in tasks_of(opened(content)).values()] == [11, 12, 13, 14]
    book = openpyxl.load_workbook(io.BytesIO(xlsx(S=[*ROWS, ["d", 4e12, 7]])))
    book.active["B5"].number_format = "[h]:mm"
    assert "sheet 'S', row 5: a number is too large" in refusal(saved(book))
