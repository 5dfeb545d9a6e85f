import os
import subprocess
import sys
import zipfile
from pathlib import Path


def test_the_wheel_holds_the_product_alone_and_runs(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    (wheel,) = WheelBuilder(str(Path(__file__).parents[2])).build(
        directory=str(tmp_path), versions=["standard"]
    )
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    packages = {name for name in os.listdir(tmp_path / "site") if "dist-info" not in name}
    assert packages == {"kitline", "scenarios", "cp_model", "simulation", "reports"}
    (tmp_path / "empty").mkdir()
    script = (
        "import kitline; kitline.run('pump', cycle_time=2).save('r.html'); print(kitline.__file__)"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path / "empty",
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
        capture_output=True,
        text=True,
    )
    assert ran.stdout.startswith(str(tmp_path / "site")), ran.stderr
