"""How reading and checking grow with the number of tasks.

It uses the public API only, so it also runs against another checkout that is first on PYTHONPATH.
"""

import tempfile
import time
import warnings
from pathlib import Path

import kitline

BARE = ["task", "time", "predecessors", "station"]


def _seconds(path: Path) -> float:
    """The least processor time of five runs, which other programs disturb the least."""
    runs = []
    for _ in range(5):
        start = time.process_time()
        kitline.check(path, cycle_time=1)
        runs.append(time.process_time() - start)
    return min(runs)


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for tasks in (1000, 10_000):
            table = kitline.generate(tasks=tasks)
            table["station"] = table.index // 3 + 1
            full, bare, book = (Path(folder, name) for name in ("a.csv", "b.csv", "c.xlsx"))
            table.to_csv(full, index=False)
            table[BARE].to_csv(bare, index=False)
            table.to_excel(book, index=False, engine="xlsxwriter")
            for kind, path in (("CSV", full), ("CSV of four columns", bare), ("workbook", book)):
                print(f"{tasks:,} tasks, {kind}: read and checked in {_seconds(path):.2f} s")


if __name__ == "__main__":
    main()
