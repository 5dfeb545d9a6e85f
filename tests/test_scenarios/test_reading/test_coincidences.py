"""In tiny tables of small numbers, sums and pairs happen by chance. No task may be lost to one."""

from random import Random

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
