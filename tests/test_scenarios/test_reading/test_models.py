"""Mixed models and the parts list."""

import pytest

from scenarios.reading.columns.headers import part_header
from tests.test_scenarios.test_reading.layouts import opened, refusal, xlsx

HEAD = ["Task", "Time (s)", "Predecessors"]
A, B = [HEAD, [1, 4], [2, 8, 1]], [HEAD, [1, 6], [3, 12, 1]]
LONG = "Task,Product,Time (s),Predecessors\n1,A,4,\n1,B,6,\n2,A,8,1\n3,B,12,1\n"
WIDE = "task,time:A [s],time:B [s],predecessors\n1,4,6,\n2,8,,1\n3,0,12,1\n"
LAYOUTS = {
    "our spelling": WIDE,
    "a column per model": "Times in seconds\nTask,A,B,After\n1,4,6,\n2,8,,1\n3,,12,1\n",
    "under a group": xlsx(
        s=[
            ["Task", "Time (s)", "", "After"],
            ["", "A", "B"],
            [1, 4, 6],
            [2, 8, "-", 1],
            [3, "", 12, 1],
        ]
    ),
    "a row per task and model": LONG,
    "with each task named once": LONG.replace("1,B", ",B"),
    "a sheet per model": xlsx(**{"Model A": [*A, ["Total", 12]], "Model B": B, "Notes": [["x"]]}),
    "in other units and orders": xlsx(
        A=A, B=[["Task", "After", "Time (min)"], [1, "", 0.1], [3, 1, 0.2]]
    ),
    "a block per model": xlsx(s=[["Type A"], *A, [], ["Type B"], *B]),
}


@pytest.mark.parametrize("kind", LAYOUTS)
def test_every_layout_of_model_times(kind):
    (line,) = opened(LAYOUTS[kind], mix="A=3,B=1").lines
    found = {
        t.id: (t.value("time", "A"), t.value("time", "B"), *t.predecessors) for t in line.tasks
    }
    assert (found, line.unit) == ({"1": (4, 6), "2": (8, 0, "1"), "3": (0, 12, "1")}, "s")


@pytest.mark.parametrize("kind", LAYOUTS)
def test_without_a_mix_the_refusal_offers_one_that_works(kind):
    mix = refusal(LAYOUTS[kind]).split('--mix "')[1].split('"')[0]
    (line,) = opened(LAYOUTS[kind], mix=mix).lines
    assert sum(own.work.time for own in line.efforts.values()) == (12 + 18) / 2


@pytest.mark.parametrize("headers", ["S,M,L", "Time S,Time M,Time L", "Model H,Model X,LX-M2"])
def test_models_that_are_named_like_units(headers):
    table = f"task,{headers}\n1,4,5,6\n2,1,2,3"
    assert "3 columns could be the time" in refusal(table)
    assert opened(table, column={"time": "B"}).table.unit == "min"


def parts(row):
    return {"p": f"task,part,models,container_pick_time\n1,base,,1\n{row},1\n"}


@pytest.mark.parametrize(
    ("table", "files", "said"),
    [
        (WIDE, parts("1,lid,Z"), "p, row 3: part lid: there is no model 'Z'; the mix has A and B."),
        (WIDE, parts("9,lid,"), "p, row 3, column 'task': part lid: there is no task 9."),
        (WIDE, parts("2,lid,B"), "p, row 3: part lid is for model B, which skips task 2."),
        ("task,time,models\n1,4,\n2,4,A C", {}, "f, row 3: task 2: there is no model 'C'"),
        (LONG + "4,Bx,1,\n", {}, "f, row 6, column 'Product': task 4: there is no model 'Bx'"),
        (LONG + "3,B,1,\n", {}, "f, row 6, column 'Task': task 3 of model B is in row 5 too."),
        (xlsx(A=A, B=[HEAD, [1, 6], [3, "x"]]), {}, "sheet 'B', row 3, column 'Time (s)': task 3"),
        (
            xlsx(A=A, B=[HEAD, [1, 6, 2], [2, 5]]),
            {},
            "1 before 2 for model A (sheet 'A', row 3, column 'Predecessors') and "
            "2 before 1 for model B (sheet 'B', row 2, column 'Predecessors')",
        ),
        (
            "task,time:A,time:B,predecessors\n1,4,4,3\n2,5,0,1\n3,0,6,2",
            {},
            "row 2, column 'predecessors': the precedence has a loop: "
            "1 → 2 → 3 → 1. Only the models",
        ),
        (
            "No,Name,Model,Time\n1,Fit,A,4\n2,Pack,A,4\n1,Fit,B,4\n2,Wire,B,4\n3,Pack,B,4",
            {},
            "task 2 is 'Wire' for model B, but 'Pack' for model A",
        ),
    ],
)
def test_a_fault_is_named_with_its_row(table, files, said):
    assert said in refusal(table, files, mix="A=1,B=1", parts="p" if files else None)


def test_a_loop_within_one_model_is_not_blamed_on_the_mix():
    table = "task,time:A,time:B,predecessors\n1,4,4,2\n2,5,0,1"
    assert refusal(table, mix="A=1,B=1").endswith("1 → 2 → 1.")


def test_a_blank_time_of_a_model():
    scenario = opened("task,time,time:A,time:B,models\n1,4,,,A\n2,,,,\n3,,1,1,", mix="A=1,B=1")
    assert scenario.lines[0].efforts["1"].work.time == 2
    assert "f, row 3: task 2 has no time for any model" in scenario.warnings[-1]


def test_a_bill_of_materials():
    header = ["Item", "Part No.", "Description", "Qty/unit", "UoM", "Operation", "Used on"]
    rows = [[1, "A-1", "Bolt", 4, "pcs", 1, "", 2], [2, "A-2", "Nut", 2, "pcs", "", "B", 1]]
    book = xlsx(
        tasks=A, BOM=[["Lamp"], [*header, "Container pick time"], *rows, ["Total", "", "", 6]]
    )
    scenario = opened(book, parts="bom", mix="A=1,B=1")
    found = [(p.id, p.name, p.quantity, p.models) for p in scenario.lines[0].task["1"].parts]
    assert found == [("A-1", "Bolt", 4, ()), ("A-2", "Nut", 2, ("B",))]
    assert "row 4, column 'Operation': a blank means the task above" in scenario.warnings[0]
    assert 'To use it, add --parts "BOM"' in opened(book).warnings[0]


@pytest.mark.parametrize(
    ("role", "headers"),
    {
        "part": "Part number|Material|Component|Item code|SKU|P/N|Sachnummer|Référence|Artikel-Nr.",
        "quantity": "Qty|Qty per unit|Quantity per assembly|Usage|Menge|Quantité|Cantidad|Pcs",
        "task": "Operation|Op. No|Used at operation|Arbeitsgang|Task ID",
        "models": "Variant|Applies to|Modell",
    }.items(),
)
def test_the_words_of_a_bill_of_materials(role, headers):
    assert [text for text in headers.split("|") if part_header(text).role != role] == []


def test_limits():
    models = [f"M{n}" for n in range(51)]
    assert "51 models; the limit is 50" in refusal(WIDE, mix=dict.fromkeys(models, 1))
    for count, cause in ((50_001, "limit is 50,000 parts"), (501, "limit of 500 parts")):
        many = {"p": "task,part\n" + "".join(f"1,p{n}\n" for n in range(count))}
        assert cause in refusal("task,time\n1,4", many, parts="p")


def test_energy_is_estimated_per_model_and_per_part():
    def task(table, **options):
        files = {"p": "task,part,quantity,weight,kit_pick_time\n1,a,4,0.1,3\n1,b,1,9,3"}
        return opened(table, files, parts="p", estimate_energy=True, **options).lines[0].tasks[0]

    mixed = task(WIDE, mix="A=1,B=1")
    alone = [task(f"task,time [s]\n1,{time}").energy for time in (4, 6)]
    assert [mixed.value("energy", model) for model in "AB"] == alone and alone[0] < alone[1]
    for part, weight in zip(mixed.listed_parts, (0.1, 9)):
        own = task(f"task,time [s],weight,kit_pick_time\n1,4,{weight},3")
        assert (part.kit_pick_energy, part.estimated) == (own.kit_pick_energy, ("kit_pick_energy",))
