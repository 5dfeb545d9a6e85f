"""Lines with sides and their plans, by hand or drawn at random."""

from fractions import Fraction

from scenarios.line.lines import Line
from scenarios.line.settings import Layer, resolve
from scenarios.line.tasks import Task
from scenarios.plan.plans import arrange


def line_of(*tasks, **settings):
    settings = {"cycle_time": 10, "sides": "left,right"} | settings
    return Line("line", tasks, resolve([Layer(settings)], "s"))


def task(name, time, after="", **columns):
    return Task(id=name, time=Fraction(time), predecessors=tuple(after), **columns)


def plan_of(line, *stations, kitted=""):
    """Each station is its tasks' letters in order. Each kit has an operator of its own."""
    station_of = {name: k for k, own in enumerate(stations, 1) for name in own}
    served = [[k] for k in sorted({station_of[name] for name in kitted})]
    kits = [(name, "") for name in kitted]
    return arrange(line, station_of, kits, served, order="".join(stations))


def drawn(random, longest=4, kits=False, **settings):
    """Up to twelve tasks on two or three sides, with empty sides and empty positions."""
    sides, names = random.choice([2, 3]), "abcdefghijkl"[: random.randint(3, 12)]
    positions = sorted(random.choices(random.choice([[0], [0, 1], [0, 2, 3]]), k=len(names)))
    tasks, stations = [], [""] * sides * (positions[-1] + 1)
    for index, (name, position) in enumerate(zip(names, positions)):
        columns = {}
        if "mix" in settings:
            columns["by_model"] = (("time", "B", Fraction(random.randint(0, longest))),)
        if kits:
            columns |= dict.fromkeys(["container_pick_time", "kit_pick_time"], Fraction(0))
            columns["supermarket_time"] = Fraction(2)
        if settings.get("boxes_by_train"):
            columns |= {"container_pick_time": Fraction(0), "container_area": Fraction(1)}
            columns |= {
                "container_quantity": Fraction(random.randint(1, 7)),
                "delivered_by": "train",
            }
        after = [earlier for earlier in names[:index] if random.random() < 0.4]
        tasks.append(task(name, random.randint(1, longest), after, **columns))
        stations[position * sides + random.randrange(sides)] += name
    line = line_of(*tasks, sides=",".join(["left", "right", "front"][:sides]), **settings)
    return line, plan_of(line, *stations, kitted=random.sample(names, 3) if kits else "")
