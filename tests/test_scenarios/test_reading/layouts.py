"""Writes rows of cells in the formats that planners save them in, and opens them."""

import csv
import io
from datetime import date, time

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from scenarios.errors import InputError
from scenarios.files.loading import load_uploads


def delimited(rows, separator=",", encoding="utf-8", line_end="\n"):
    content = io.StringIO()
    csv.writer(content, delimiter=separator, lineterminator=line_end).writerows(rows)
    return content.getvalue().encode(encoding)


def xlsx(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(content)
    return content.getvalue()


def xls(**sheets):
    book, content = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                assert not isinstance(cell, date | time)
                sheet.write(r, c, cell)
    book.save(content)
    return content.getvalue()


def ods(**sheets):
    book, content = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            cells = table.TableRow()
            for cell in row:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(cell, str)
                    else {"valuetype": "float", "value": cell}
                )
                cells.addElement(element := table.TableCell(**kind))
                element.addElement(text.P(text=str(cell)))
            sheet.addElement(cells)
        book.spreadsheet.addElement(sheet)
    book.write(content)
    return content.getvalue()


def opened(content, files=None, **options):
    """The scenario of a file called `f`. `files` are others that the options name."""
    every = {"f": content, **(files or {})}
    every = {name: x.encode() if isinstance(x, str) else x for name, x in every.items()}
    return load_uploads("f", every, options)


def refusal(content, files=None, **options):
    with pytest.raises(InputError) as error:
        opened(content, files, **options)
    return str(error.value)


def tasks_of(scenario):
    """Each task's time and predecessors, by its id."""
    tasks = scenario.lines[0].tasks
    return {task.id: (float(task.time), *task.predecessors) for task in tasks}
