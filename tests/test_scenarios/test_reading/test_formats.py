import io
import zipfile

import pytest
import xlsxwriter
import xlwt

from scenarios.errors import InputError
from scenarios.reading.formats.dot import dot_sheets
from scenarios.reading.formats.encodings import decode
from tests.test_scenarios.test_reading.layouts import ods, opened, refusal, tasks_of, xlsx

ROWS = [["task", "time", "predecessors"], [1, 4, ""], [2, 5, "LOST"]]
NAMES = [
    ("cp1252", "Gehäuse öffnen, Größe prüfen, Ø 12 bohren"),
    ("cp1252", "Préparer la pièce, Contrôle à froid, Fermer le boîtier"),
    ("cp1252", "Añadir tornillo, Inspección, Montaje rápido"),
    ("cp1252", "Inspeção, Botões, Peça três"),
    ("cp1252", "Attività, Più viti, Qualità"),
    ("cp1252", "Skru på låg, Montér dør, Træk kabel"),
    ("cp1250", "Přišroubovat kryt, Vložit těsnění, Čištění"),
    ("cp1250", "Rögzítő csavar, Műanyag fedél, Ellenőrzés"),
    ("cp1250", "Montaż łożyska, Mycie części"),
    ("cp1250", "Pričvrstiti kućište, Uređaj očistiti"),
    ("cp1250", "Montează carcasă, Strânge şurub, Verifică piuliţa"),
    ("cp1254", "Yaka dikişi, Düğme tak, İlik aç"),
    ("cp1251", "Установить корпус, Затянуть винты, Упаковка"),
    ("cp1253", "Τοποθέτηση βάσης, Έλεγχος, Συσκευασία"),
    ("cp1257", "Pritvirtinti dangtelį, Įdėti varžtą, Patikrinti ryšį"),
    ("cp850", "Gehäuse öffnen, Größe prüfen"),
    ("cp932", "ねじ締め, 外観検査, カバー取付"),
    ("gbk", "拧紧螺丝, 外观检查, 贴标签"),
    ("cp949", "받침대 조립, 소켓 배선, 포장"),
    ("cp950", "安裝底座, 連接燈座, 測試"),
]


@pytest.mark.parametrize(("page", "text"), NAMES)
def test_a_code_page_is_told_by_spelling(page, text):
    decoded = decode(f"task,name\n1,{text}\n".encode(page), "f")
    assert text in decoded.text
    assert bool(decoded.doubt) == (page != "cp1252")


def test_a_stated_encoding_is_obeyed():
    content = "task,name,time\n1,Gehäuse,4".encode("cp1252")
    scenario = opened(content, encoding="cp1251")
    assert scenario.lines[0].tasks[0].name == "Gehдuse" and not scenario.warnings
    assert "row 2: this is not utf-8 text" in refusal(content, encoding="UTF8")
    assert "there is none called 'rot13'" in refusal(content, encoding="rot13")


def test_error_cells_in_xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("s")
    for r, row in enumerate([*ROWS[:2], [2, 5]]):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    sheet.row(2).set_cell_error(2, "#REF!")
    book.save(content)
    said = refusal(content.getvalue())
    assert "row 3, column 'predecessors': task 2: its formula gives #REF!" in said


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (
            '<table:table-cell table:formula="of:=#REF!" office:value-type="string" '
            'office:string-value=""><text:p>#REF!</text:p></table:table-cell>',
            "its formula gives #REF!",
        ),
        ('<table:table-cell table:formula="of:=[.A2]"/>', "no saved value"),
    ],
)
def test_error_cells_and_bare_formulas_in_ods(cell, cause):
    lost = '<table:table-cell office:value-type="string"><text:p>LOST</text:p></table:table-cell>'
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(ods(s=ROWS))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(lost.encode(), cell.encode()))
    said = refusal(content.getvalue())
    assert "row 3, column 'predecessors'" in said and cause in said


def with_formula(value):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        sheet.write_formula(2, 2, "=A2", None, value)
    return content.getvalue()


def test_a_formula_counts_only_with_its_stored_value():
    assert tasks_of(opened(with_formula(1))) == {"1": (4,), "2": (5, "1")}
    assert "no saved value. Open the workbook" in refusal(with_formula(0))
    assert "no saved value" in refusal(xlsx(s=[["task", "Kesto"], [1, "=2*2"]]))
    assert "no saved value" in refusal(xlsx(s=[r[:2] for r in ROWS], e=[["from", "to"], [1, "=2"]]))
    unused = opened(xlsx(s=[["task", "time", "Edeltäjät"], [1, 4], [2, 5, "=A2"]]))
    assert "no saved value" in unused.warnings[-1]


def test_a_total_needs_no_stored_value():
    rows = [["task", "time", "after"], [1, 4], [2, 5, 1], ["Total", "=B2+B3"]]
    scenario = opened(xlsx(s=rows))
    assert tasks_of(scenario) == {"1": (4,), "2": (5, "1")} and not scenario.warnings


@pytest.mark.parametrize(
    ("body", "edges"),
    [
        ('a -> "b c" -> d [label="x -> y"]; e', "a>b c,b c>d"),
        ("{a b} -> c // a -> z\n /* y -> z */ c:e -> {d; e}", "a>c,b>c,c>d,c>e"),
        ("node [shape=box] subgraph s { rank=same; a -> b } b -> c [style=invis]", "a>b"),
    ],
)
def test_dot(body, edges):
    (sheet,) = dot_sheets(f"// lamp\nstrict digraph G {{ {body} }}", "f")
    assert ",".join(f"{a}>{b}" for a, b in sheet.rows[1:]) == edges


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph { a -- b }", "no direction"),
        ("digraph { a -> b", "cut off"),
        ("digraph {\n a -> ; }", "row 2: ';' is out of place"),
    ],
)
def test_faulty_dot(text, cause):
    with pytest.raises(InputError, match=cause):
        dot_sheets(text, "f")
