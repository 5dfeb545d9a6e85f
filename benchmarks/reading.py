"""How reading and checking grow with the number of tasks."""

import tempfile
import time
from pathlib import Path

import kitline


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        times = []
        for tasks in (1000, 10_000):
            table = kitline.generate(tasks=tasks)
            table["station"] = table.index // 3 + 1
            path = Path(folder, f"{tasks}.csv")
            table.to_csv(path, index=False)
            runs = []
            for _ in range(3):
                start = time.perf_counter()
                kitline.check(path, cycle_time=1)
                runs.append(time.perf_counter() - start)
            times.append(min(runs))
            print(f"{tasks} tasks read and checked in {times[-1]:.2f} s")
    print(f"ten times the tasks take {times[1] / times[0]:.1f} times as long")
