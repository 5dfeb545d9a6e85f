"""In tiny tables of small numbers, sums and pairs happen by chance. No task may be lost to one."""

import re
from random import Random

from scenarios.errors import InputError
from tests.test_scenarios.test_reading.layouts import delimited, opened, tasks_of

NAMES = ("Press", "Balance wheel", "Cycle test", "Check", "Date stamp", "Kit", "Pack", "Link arm")
IDS = (
    *("{}".format, lambda n: str(n + 1), "t{}".format, lambda n: f"{10 * n + 10}"),
    *(
        "AHIJSNXY".__getitem__,
        NAMES.__getitem__,
        "Op {}".format,
        lambda n: f"{n + 1}{'a' * (n % 3 == 2)}",
    ),
)


def tiny(seed):
    """Its rows, and each task's time and predecessors."""
    random = Random(seed)
    ids = list(map(random.choice(IDS), range(random.randint(1, 8))))
    chance, tasks = random.choice([0, 0.15, 0.5]), {}
    for n, task in enumerate(ids):
        earlier = (other for other in ids[:n] if random.random() < chance)
        tasks[task] = (random.randint(1, 4), *earlier)
    more = {
        "name": lambda n: random.choice([*NAMES, ""]),
        "zone": lambda n: random.choice(["a", "a", "b", ""]),
        "weight": lambda n: random.choice([1, 1, 2, 3, ""]),
        "flag": lambda n: random.choice([0, 1]),
    }
    names = random.sample(sorted(more), random.randint(0, 3))
    has_links = chance or random.random() < 0.5
    rows = [["task", "time", *["predecessors"] * bool(has_links), *names]]
    for n, (task, (time, *earlier)) in enumerate(tasks.items()):
        links = [random.choice([";", ", "]).join(earlier)] * bool(has_links)
        rows += [[]] * (random.random() < 0.1) + [
            [task, time, *links, *(more[x](n) for x in names)]
        ]
    return rows, tasks


def test_a_plain_table_is_read_as_it_stands():
    for seed in range(600):
        rows, tasks = tiny(seed)
        times = [time for time, *_ in tasks.values()]
        if "Press" in tasks and len(times) > 4 and sum(times) in (2 * times[0], 2 * times[-1]):
            continue  # among descriptions, such a row may be the total
        assert tasks_of(opened(delimited(rows))) == tasks, rows


WORDS = (
    *("Task", "Time", "Total", "From", "To", "Takt", "Name", "Successors", "Line", "Cycle time"),
    *("Station", "Model", "1", "2", "0", "x", "1;2", "", "", "", "Time (min)", "Pairs", "Weight"),
)


def buried(seed):
    """A table among misleading words, with the flags that say where it is."""
    random = Random(seed)
    ids = list(
        map(random.choice([*IDS, ["Total", *NAMES].__getitem__]), range(random.randint(2, 8)))
    )
    tasks = {
        x: (random.randint(1, 4), *ids[:n][-random.randint(1, 2) :]) for n, x in enumerate(ids)
    }
    width, top = random.randint(3, 6), random.randint(0, 3)
    places = random.sample(range(width), 3)

    def noise(words=WORDS):
        return [random.choice(words) for _ in range(width)]

    rows = [noise() for _ in range(top)]
    for task, (time, *earlier) in tasks.items():
        rows.append(noise(("", "1", "2", "x")))
        for place, cell in zip(places, (task, time, ";".join(earlier))):
            rows[-1][place] = cell
    rows += [noise() for _ in range(random.randint(0, 2))]
    column = {role: chr(65 + at) for role, at in zip(("task", "time", "predecessors"), places)}
    return rows, {"rows": f"{top + 1}-{top + len(ids)}", "column": column}, tasks


def test_any_rectangle_can_be_read_by_its_rows_and_letters():
    for seed in range(200):
        rows, flags, tasks = buried(seed)
        found = None
        for _ in range(4):  # another column may claim a role, until it is switched off
            try:
                found = opened(delimited(rows, "\t"), time_unit="min", **flags)
                break
            except InputError as error:
                roles = re.findall(r"--column (\w+)=", str(error))
                flags["column"] = dict.fromkeys(roles, "") | flags["column"]
        assert found and tasks_of(found) == tasks, (rows, flags)
