"""Parts lists with a block per model, and rows that must not be lost in silence."""

import io
from fractions import Fraction

import openpyxl
import pytest

import kitline
from scenarios.examples import example_path
from tests.test_scenarios.test_reading.layouts import opened, refusal, tasks_of, xlsx

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TASKS = "task,time,station\n10,20,1\n20,30,1"
MIX = "Eco=3,Pro=1"
HEADER = "Component,Qty,Operation,container_pick_time"
ECO, PRO = ["S1,2,0010,1", "D1,1,0020,4"], ["S1,6,0010,1", "D2,1,0020,4"]


def by_column(header, eco, pro, fill=True):
    rows = [
        f"{name if fill or not index else ''},{row}"
        for name, block in ((eco, ECO), (pro, PRO))
        for index, row in enumerate(block)
    ]
    return "\n".join([f"{header},{HEADER}", *rows])


@pytest.mark.parametrize(
    "parts",
    [
        by_column("Material", "Eco", "Pro"),
        by_column("Model", "Eco", "Pro"),
        by_column("Parent item", "Washer ECO", "Washer PRO"),
        by_column("Material", "Eco", "Pro", fill=False),
        f"Material,{HEADER}\nEco,{ECO[0]}\nPro,{PRO[0]}\nEco,{ECO[1]}\nPro,{PRO[1]}",
        "\n".join([HEADER, "Model: Eco", *ECO, "Model: Pro", *PRO]),
        "\n".join(["Eco", HEADER, *ECO, "", "Pro", HEADER, *PRO]),
    ],
)
def test_a_part_of_several_blocks_is_one_part(parts):
    line = opened(TASKS, {"p": parts}, parts="p", mix=MIX).lines[0]
    models = {part.id: part.models for task in line.tasks for part in task.parts}
    assert models == {"S1": ("Eco", "Pro"), "D1": ("Eco",), "D2": ("Pro",)}
    screws = line.efforts["10"].parts["S1"]
    assert (screws.pieces, screws.from_container.times) == (3, (2, 6))  # 3/4 × 2 + 1/4 × 6


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_each_models_quantity_reads_back(tmp_path, kind):
    (tasks := tmp_path / "t.csv").write_text(TASKS)
    (parts := tmp_path / "p.csv").write_text(by_column("Material", "Eco", "Pro"))
    first = kitline.check(tasks, parts=parts, mix=MIX, cycle_time=70)
    first.save(path := tmp_path / f"out.{kind}")
    assert kitline.read(path).parts["quantity:Pro"][0] == 6
    assert kitline.check(path)._found.lines[0].workers[0].time == 57  # 50 + 3 + 4


def test_blocks_and_mix_must_agree():
    files = {"p": by_column("Material", "Eco", "Pro")}
    assert "none for Max" in refusal(TASKS, files, parts="p", mix="Eco=1,Max=1")
    assert (
        opened(TASKS, files, parts="p", mix="Eco=1").lines[0].efforts["10"].parts["S1"].pieces == 2
    )
    assert "without --mix" in " ".join(opened(TASKS, files, parts="p").warnings)
    files["p"] += "\nPro,S1,1,0010,1"
    assert "task 10 has part S1 in row 2 too" in refusal(TASKS, files, parts="p", mix=MIX)


def test_a_comma_follows_the_numbers_of_unused_columns():
    parts = "part;task;quantity;Price\nS1;10;4,000;0,25"
    assert opened(TASKS, {"p": parts}, parts="p").lines[0].tasks[0].parts[0].quantity == 4
    assert "decimals or thousands" in refusal(TASKS, {"p": parts.replace("0,25", "1")}, parts="p")


def test_the_washers_erp_list_has_the_parts_of_its_own_list():
    ours = kitline.read("washer")._scenario.lines[0]
    theirs = kitline.read("washer", parts=example_path("washer-bom", ".csv"))._scenario.lines[0]
    pieces = [
        {
            (task, x.part.name or x.part.id): x.pieces
            for task, own in line.efforts.items()
            for x in own.parts.values()
        }
        for line in (ours, theirs)
    ]
    assert pieces[0] == pieces[1] and len(pieces[0]) == 62
    foot = theirs.task["30"].parts[0]
    assert (foot.id, foot.weight, foot.container_quantity) == ("0004100207", Fraction("0.05"), 200)
    assert ("Packaging", "KLT4314") in foot.extras


@pytest.mark.parametrize("gap", ["", "\n"])
@pytest.mark.parametrize("header", ["task,name,time", "Was,Wie,Lange"])
def test_a_stated_row_with_a_bad_time_is_no_header(header, gap):
    table = f"{header}\nA,Fit base,4\n{gap}B,Fit lid,soon\nC,Fit leg,5\nD,Pack box,6\nE,Seal box,9"
    first = 3 + len(gap)
    assert f"row {first}" in refusal(table, rows=f"{first}-{first + 3}")


def test_hidden_rows_of_a_precedence_sheet_are_pointed_out():
    tasks = [["task", "time"], ["a", 1], ["b", 2], ["c", 3]]
    content = xlsx(tasks=tasks, links=[["from", "to"], ["a", "b"], ["b", "c"]])
    book, saved = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    book["links"].row_dimensions[3].hidden = True
    book.save(saved)
    (warning,) = opened(saved.getvalue()).warnings
    assert "'links': the spreadsheet hides row 3" in warning and "--rows visible" in warning
    visible = opened(saved.getvalue(), rows="visible")
    assert tasks_of(visible) == {"a": (1,), "b": (2, "a"), "c": (3,)} and not visible.warnings


@pytest.mark.parametrize(
    ("column", "cells", "warning"),
    [
        ("Qty per pack", ("20", "30", "about 5"), "row 4, column 'Qty per pack'"),
        ("UoM", ("PC", "PC", "KG"), "the quantity in row 4 is in kg"),
        ("Level", (".1", ".1", "..2"), "has several levels"),
    ],
)
def test_doubtful_cells_of_an_erp_list_are_pointed_out(column, cells, warning):
    rows = [f"P{index},10,1,{cell}" for index, cell in enumerate(cells)]
    parts = "\n".join([f"Component,Operation,Qty,{column}", *rows])
    assert warning in " ".join(opened(TASKS, {"p": parts}, parts="p").warnings)
