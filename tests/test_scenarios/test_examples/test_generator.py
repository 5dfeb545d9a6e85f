import pytest

import kitline
from scenarios.examples import example_path
from scenarios.files.loading import load
from scenarios.line.columns import COLUMNS


@pytest.mark.parametrize("wanted", [0, 0.2, 0.6, 0.9, 1])
def test_order_strength(wanted):
    before = {}
    for task in kitline.generate(tasks=120, order_strength=wanted).itertuples():
        before[task.task] = {a for p in task.predecessors.split() for a in (p, *before[p])}
    assert sum(map(len, before.values())) / (120 * 119 / 2) == pytest.approx(wanted, abs=0.015)


def test_calibration():
    tasks = kitline.generate(tasks=4000)
    assert 0.61 <= tasks.container_area.notna().mean() <= 0.74
    for energy, time, mean in (
        ("energy", "time", 2.38),
        ("supermarket_energy", "supermarket_time", 3.32),
    ):
        rates = (tasks[energy] / tasks[time]).dropna()
        assert rates.mean() == pytest.approx(mean, rel=0.02)
        assert rates.skew() > 0.3
    totals = [kitline.generate(preset=name).energy.sum() for name in ("light", "paper", "heavy")]
    assert totals == sorted(set(totals))


def test_seeds():
    assert kitline.generate(seed=1).equals(kitline.generate(seed=1))
    assert not kitline.generate(seed=1).equals(kitline.generate(seed=2))


def test_parts_for_a_classic_file(tmp_path):
    (tmp_path / "c.alb").write_text(
        "<cycle time>\n10\n<task times>\n1 5\n2 10\n3 1\n<precedence relations>\n1,3\n<end>"
    )
    tasks = kitline.generate(tmp_path / "c.alb")
    assert (list(tasks.time), list(tasks.predecessors)) == ([0.4, 0.8, 0.08], ["", "", "1"])
    assert tasks.container_area.count() == 2


def test_the_gearbox_is_what_its_note_says(cli):
    command = load("gearbox", {}).note.split("kitline ")[1]
    assert cli(*command.split()).stdout == example_path("gearbox", ".csv").read_text()


@pytest.mark.parametrize("seed", range(3))
def test_a_mixed_line_with_parts(seed):
    table = kitline.generate(tasks=12, mix="A=3,B=1,C=1", parts=60, seed=seed)
    (line,) = load(table, {}).lines
    parts = [part for task in line.tasks for part in task.parts]
    assert (len(parts), list(line.shares)) == (60, ["A", "B", "C"])
    assert any(part.models for part in parts)
    for task in line.tasks:
        picks = sum(p.container_pick_time * p.quantity for p in task.parts if not p.models)
        assert 0 < task.largest("time") <= 0.8 + 1e-9 and picks <= 0.2001
    assert table.equals(kitline.generate(tasks=12, mix="A=3,B=1,C=1", parts=60, seed=seed))


def test_a_generated_workbook_has_its_mix_and_parts(cli):
    assert cli("generate", "--tasks", 5, "--mix", 2, "--parts", 7, "--out", "g.xlsx").exit_code == 0
    table = kitline.read("g.xlsx")
    assert len(table.parts) == 7 and {"time:A", "time:B"} <= set(table.tasks)


def test_the_template_has_every_column_and_opens_without_a_doubt(tmp_path):
    path = kitline.example("template", tmp_path)
    table = kitline.read(path, parts="parts")
    assert set(COLUMNS) - set(table.columns.role) == {"line", "operator"}
    assert len(table.parts) == 1 and not table.warnings and not kitline.read(path).warnings
