import os
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from tests.test_kitline.test_board.boards import served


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

    page = Path(__file__).parents[2] / "kitline" / "_board" / "static"
    installed = {"env": {"PYTHONPATH": str(tmp_path / "site")}, "cwd": tmp_path / "empty"}
    with served(tmp_path, "pump", **installed) as address:
        for file in page.rglob("*.*"):
            url = address + file.relative_to(page).as_posix()
            with build_opener(ProxyHandler({})).open(url) as response:
                assert response.read() == file.read_bytes()
