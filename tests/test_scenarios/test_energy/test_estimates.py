import pytest

from scenarios.energy.garg import Body
from scenarios.files.loading import load
from tests.lines import line


def test_the_equations_by_hand():
    man, woman = Body(75, male=True), Body(60, male=False)
    assert man.posture("standing", 2) == pytest.approx(3.6)
    assert man.walk(speed=1, minutes=1) == pytest.approx(2.415)
    assert man.carry(2, speed=1, minutes=1) == pytest.approx(2.8946)
    # Stoop: 0.325 × 75 × 0.5 + 2.17 × 10 × 0.5. Arms: 0.062 × 75 × 0.2 + 2.67 × 10 × 0.2.
    assert man.lift(10, 0.31, 1.01) == pytest.approx(0.230375 + 0.0627)
    assert woman.lift(10, 0.31, 0.81) == pytest.approx(0.168)
    assert woman.turn(10) == pytest.approx(0.096)


def test_measured_values_win_and_estimates_are_marked():
    text = "task,time,energy,container_pick_time\na,1,9,0.1\nb,1,,"
    measured, blank = line(text, estimate_energy=True).tasks
    assert (measured.energy, measured.estimated) == (9, ("container_pick_energy",))
    # Standing 1.8, hand work 0.2, a reach 0.4 × 0.0357 and a turn 0.0331.
    assert (float(blank.energy), blank.container_pick_energy) == (2.047, None)


def test_the_worker_and_the_motions_can_be_edited(tmp_path):
    (tmp_path / "t.csv").write_text("task,time [s]\na,120\n")
    (tmp_path / "s.toml").write_text(
        'tasks = "t.csv"\nestimate_energy = true\nbody_weight = 50\n'
        '[motions.assembly]\nposture = "sitting"\nwork = "heavy-two-arm"\nreach = 0\nturns = 0\n'
    )
    assert float(load(tmp_path / "s.toml", {}).lines[0].tasks[0].energy) == 6.7
