"""Picks, floor and carriers from the packaging."""

from fractions import Fraction
from pathlib import Path

import pytest

import kitline
from reports.exports.saved_settings import scenario_files
from reports.results.task_table import planned_lines
from scenarios.files.loading import load
from scenarios.line.columns import PICK_COLUMNS
from scenarios.picks.packagings import Packagings

TASKS = "task,time [s],predecessors\n1,20,\n2,20,1\n"
BOM = """Operation,Component,Quantity,Net weight (kg),Packaging,Qty per pack,kit_pick_time
1,Frame,1,12,GIBO,40,
1,Clip,2,0.01,loose,,
2,Pump,1,0.7,KLT 4314,,2.5
"""


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.csv").write_text(TASKS)
    Path("bom.csv").write_text(BOM)


def opened(source="t.csv", **settings):
    return load(source, {"parts": "bom.csv", "estimate_picks": True, **settings})


def parts(scenario):
    return {part.id: part for task in scenario.lines[0].tasks for part in task.parts}


def figures(part):
    return [float(getattr(part, column)) for column in PICK_COLUMNS]


def scenario_file(text):
    Path("s.toml").write_text(f'tasks = "t.csv"\nparts = "bom.csv"\nestimate_picks = true\n{text}')
    return "s.toml"


def test_blanks_are_filled_and_measured_values_win():
    found = parts(opened())
    assert figures(found["Frame"]) == [9, 3, 7.2, 0.96, 0.48, 40]
    assert figures(found["Clip"]) == [1.8, 1.8, 3, 0.02, 0.02, 500]
    assert figures(found["Pump"]) == [4.8, 2.5, 6, 0.08, 0.08, 20]
    assert "kit_pick_time" not in found["Pump"].estimated
    assert set(found["Frame"].estimated) == set(PICK_COLUMNS) - {"container_quantity"}
    assert not opened().warnings


def test_what_shows_an_estimate_marks_it(cli):
    given = ("t.csv", "--parts", "bom.csv", "--estimate-picks")
    (pump,) = (row for row in cli("read", *given).output.splitlines() if "Pump" in row)
    assert "≈ 4.8" in pump and " 2.5" in pump and "≈ 2.5" not in pump
    result = kitline.plan("t.csv", parts="bom.csv", estimate_picks=True, cycle_time=60)
    assert set(result.to_dict()["estimated_picks"]) == set(PICK_COLUMNS)
    page = result._content("html").decode()
    assert "Figures behind the estimated picks" in page
    assert "The picks are estimated." in page and "from the packaging for 3 of 3 parts" in page


def test_times_are_in_the_tables_unit():
    Path("t.csv").write_text(TASKS.replace("[s]", "[min]"))
    assert parts(opened())["Frame"].container_pick_time == Fraction("0.15")


@pytest.mark.parametrize(
    ("word", "kind"),
    [
        *((word, "pallet") for word in ("Cage", "stillage", "GIBO", "EUR pallet", "Gitterbox")),
        *((word, "box") for word in ("KLT6428", "RL-KLT 4147", "Totes", "carton", "small box")),
        *(("Schüttgut", "bulk"), ("bag", "bulk"), ("reel", None), ("carton on pallet", None)),
    ],
)
def test_the_usual_words(word, kind):
    assert Packagings("s").kind(word) == kind


def test_unknown_and_blank_packagings_are_named_with_their_rows():
    Path("bom.csv").write_text(BOM + "2,Wire,1,0.1,Reel,,\n2,Tape,1,0.1,Reel,,\n2,Lid,1,1,,,\n")
    with pytest.raises(kitline.InputError) as refusal:
        opened()
    unknown, blank = refusal.value.faults
    assert unknown.startswith("bom.csv, rows 5 and 6, column 'Packaging': the packaging 'Reel'")
    assert blank.startswith("bom.csv, row 7, column 'Packaging': there is no packaging")
    assert all(word in text for word in ("pallet", "KLT", "bulk") for text in (unknown, blank))
    found = parts(opened(default_packaging="tote"))
    assert [found[name].packed_as for name in ("Wire", "Lid", "Frame")] == ["box", "box", "pallet"]
    with pytest.raises(kitline.InputError, match="default_packaging: 'reel' is not known"):
        opened(default_packaging="reel")
    assert not parts(opened(estimate_picks=False))["Wire"].describes_a_part


def test_blocks_that_disagree_about_a_packaging_are_asked_about():
    Path("bom.csv").write_text("Model,Component,Operation,Packaging\nA,Lid,1,KLT\nB,Lid,1,cage\n")
    with pytest.raises(kitline.InputError, match=r"rows 2 and 3.*'KLT / cage' is not known"):
        opened(mix="A=1,B=1")


def test_in_a_task_table_a_blank_packaging_is_no_part():
    Path("t.csv").write_text("task,name,time [s],Packaging\n1,Fit,20,cage\n2,Packaging,20,\n")
    line = load("t.csv", {"estimate_picks": True, "default_packaging": "box"}).lines[0]
    assert [len(task.parts) for task in line.tasks] == [1, 0]
    assert any("--estimate-picks" in text for text in load("t.csv", {}).warnings)


def test_zero_kit_times_still_mean_no_kit():
    Path("bom.csv").write_text("task,part,packaging,kit_pick_time,supermarket_time\n1,a,box,0,0\n")
    assert parts(opened())["a"].feedings == ("direct",)


def test_a_list_without_picks_leads_to_the_estimate(cli):
    Path("bom.csv").write_text("task,part\n1,a\n")
    ask = ("plan", "t.csv", "--parts", "bom.csv", "--cycle-time", 60)
    assert "add --estimate-picks" in cli(*ask).output
    assert "add --default-packaging box" in cli(*ask, "--estimate-picks").output
    done = cli(*ask, "--estimate-picks", "--default-packaging", "box")
    assert done.exit_code == 0 and "were not measured" in " ".join(done.output.split())
    assert "Warning" not in done.output


def test_a_scenario_file_changes_a_packaging_and_adds_one():
    Path("bom.csv").write_text(BOM + "2,Seat,1,3,Trolley,,\n")
    text = (
        "[packaging.KLT4314]\ncontainer_area = 0.12\n[packaging.box]\n"
        'container_pick_time = "0.1min"\n[packaging.trolley]\nlike = "cage"\nbin_area = 1'
    )
    found = parts(load(scenario_file(text), {}))
    assert figures(found["Pump"]) == [6, 2.5, 6, 0.12, 0.08, 20]
    assert figures(found["Seat"]) == [9, 3, 7.2, 0.96, 1, 100]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[packaging.box]\nbin_aera = 1", "row 4: packaging box has no 'bin_aera'. Did you mean"),
        ("[packaging.box]\nbin_area = -1", "packaging box, bin_area: -1 is negative"),
        ('[packaging.reel]\nlike = "drum"', "'drum' is none of pallet, box and bulk"),
        ("[packaging]\nbox = 3", r"under \[packaging.NAME\]"),
    ],
)
def test_a_faulty_packaging_table_is_refused(text, cause):
    with pytest.raises(kitline.InputError, match=cause):
        load(scenario_file(text), {})


@pytest.mark.parametrize("kind", ["csv", "xlsx", "toml"])
def test_an_export_marks_its_estimates_and_reads_back(kind):
    source = scenario_file('cycle_time = 60\n[packaging."KLT 4314"]\ncontainer_pick_time = 4')
    first = kitline.plan(source, estimate_energy=True, time_limit=1)
    if kind == "toml":
        for name, data in scenario_files(
            first._scenario, planned_lines(first._found.lines), "p"
        ).items():
            Path(name).write_bytes(data)
    else:
        first.save(f"p.{kind}")
    assert "container_pick_time" in kitline.read(f"p.{kind}").parts.estimated[0]
    for settings in ({}, {"estimate_picks": False}):
        again = load(f"p.{kind}", settings)
        for name, part in parts(first._scenario).items():
            assert figures(parts(again)[name]) == figures(part)
            assert set(parts(again)[name].estimated) == set(part.estimated)
    assert not load(f"p.{kind}", {}).warnings


def test_a_value_typed_over_an_estimate_is_not_lost_in_silence():
    Path("bom.csv").write_text("task,part,packaging,bin_area,estimated\n1,a,box,0.5,bin_area\n")
    assert any("take its column's name out" in text for text in opened().warnings)


def test_the_packaging_sets_the_motion_of_the_container_pick():
    Path("bom.csv").write_text(
        "task,part,packaging,container_pick_time,weight\n1,a,pallet,5,2\n1,b,box,5,2\n"
    )
    plain = parts(opened(estimate_energy=True, estimate_picks=False))
    packed = parts(opened(estimate_energy=True))
    pallet = plain["a"].container_pick_energy
    assert plain["b"].container_pick_energy == packed["a"].container_pick_energy == pallet
    assert packed["b"].container_pick_energy < pallet


def test_a_heavy_piece_stays_out_of_kits():
    assert parts(opened(max_kit_weight=12))["Frame"].feedings == ("direct", "kit")
    assert parts(opened(max_kit_weight=10))["Frame"].feedings == ("direct",)
    # Task 1 takes 20 + 9 + 3.6 s with the frame from its cage, and 6 s less with it in a kit.
    given = {"parts": "bom.csv", "estimate_picks": True, "cycle_time": 30, "time_limit": 1}
    kitted = kitline.plan("t.csv", **given)
    with pytest.raises(kitline.InfeasibleError):
        kitline.plan("t.csv", **given, max_kit_weight=10)
    broken = kitline.check("t.csv", plan=kitted, max_kit_weight=10, **given | {"time_limit": None})
    assert "heavier than max_kit_weight" in broken.violations.message[0]
    Path("bom.csv").write_text("task,part,packaging,weight,allowed_feeding\n1,a,box,11,kit\n")
    with pytest.raises(kitline.InputError, match=r"row 2.*max_kit_weight.*allowed_feeding"):
        opened(max_kit_weight=10)


def test_the_packaging_says_who_brings_a_part_unless_the_column_does():
    Path("bom.csv").write_text(
        "task,part,packaging,delivered_by,container_quantity\n"
        "1,a,KLT,,5\n1,b,cage,,\n1,c,KLT,Forklift,\n2,d,cage,tugger,4\n2,e,,,\n"
    )
    found = parts(opened(boxes_by_train=True, estimate_picks=False))
    carriers = [part.delivered_by for part in found.values()]
    assert carriers == ["train", "forklift", "forklift", "train", ""]


@pytest.mark.parametrize(
    ("column", "cells", "setting"),
    [
        ("Delivered by", ("train", "truck"), "boxes_by_train"),
        ("Qty per pack", (40, "some"), "estimate_picks"),
    ],
)
def test_one_bad_cell_does_not_leave_its_column_to_the_packaging(column, cells, setting):
    Path("bom.csv").write_text(
        f"task,part,packaging,{column}\n1,a,cage,{cells[0]}\n2,b,cage,{cells[1]}\n"
    )
    assert len(parts(opened(estimate_picks=False))) == 2
    with pytest.raises(kitline.InputError, match=f"row 3, column '{column}'") as refusal:
        opened(**{"estimate_picks": False, setting: True})
    assert len(refusal.value.faults) == 1


def test_a_box_without_a_quantity_is_refused_by_name():
    Path("bom.csv").write_text(BOM.replace("2.5", ""))
    with pytest.raises(kitline.InputError) as refusal:
        opened(boxes_by_train=True, estimate_picks=False)
    assert str(refusal.value).startswith(
        "bom.csv, rows 3 and 4, column 'Qty per pack': the train cannot bring boxes of "
        "part Clip of task 1 and part Pump of task 2 without a container_quantity."
    )
    assert parts(opened(boxes_by_train=True))["Pump"].container_quantity == 20
