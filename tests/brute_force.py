"""Every plan of a small line, listed straight from the rules. It imports nothing of Kitline's.

A line is a list of rows and a dict of settings. Times and energies are whole hundredths, of a
minute and of a kcal, and areas are whole m².
"""

from collections import namedtuple
from fractions import Fraction
from functools import cache
from itertools import combinations, product

Plan = namedtuple("Plan", "workers moves load peak longest shortest needed")
INFINITY = 10**9


def all_plans(rows, settings, *, energy_rule=True, whole_kits=True, clip=False):
    """The switches lift one rule each, to tell whether it binds."""
    cycle = settings["cycle_time"]
    rate = Fraction(41, 100) * Fraction(str(settings.get("energy_limit", Fraction(176, 41)))) - 1
    areas = settings.get("station_area", [INFINITY])
    rack = settings.get("kit_area", 0) * settings.get("delivery_period", 5)
    today = {row["station"] for row in rows if "station" in row}

    @cache
    def load(time, energy):
        return Fraction(41, 100) * energy - rate * time

    def fits(jobs):
        loads = [max(load(*job), 0) if clip else load(*job) for job in jobs]
        return sum(t for t, _ in jobs) <= cycle and (sum(loads) <= cycle or not energy_rule)

    def add(jobs):
        return sum(t for t, _ in jobs), sum(e for _, e in jobs)

    @cache
    def feedings(tasks):
        """Each way to feed a station: its work, its floor, its kit and its bins."""
        ways = []
        for kitted in product([False, True], repeat=len(tasks)):
            jobs, kit, floor, bins = [], [], rack * any(kitted), 0
            for row, in_kit in zip((rows[task] for task in tasks), kitted):
                if row.get("allowed_feeding") == ("direct" if in_kit else "kit"):
                    break
                if in_kit and "kit_pick_time" not in row:
                    break
                pick = "kit_pick_" if in_kit else "container_pick_"
                jobs.append(tuple(row.get(k, 0) + row.get(pick + k, 0) for k in ("time", "energy")))
                if in_kit:
                    kit.append((row["supermarket_time"], row.get("supermarket_energy", 0)))
                    bins += row["bin_area"]
                else:
                    floor += row.get("container_area", 0)
            else:
                if fits(jobs):
                    ways.append((add(jobs), floor, tuple(kit), bins))
        return ways

    def may_share(tasks, done, number):
        here = [rows[task] for task in tasks]
        others = [row for task, row in enumerate(rows) if task not in tasks]
        labels = {row["together"] for row in here if "together" in row}
        return (
            all(earlier in done or earlier in tasks for row in here for earlier in row["after"])
            and all(number in row.get("allowed_stations", [number]) for row in here)
            and len({row["zone"] for row in here if "zone" in row}) <= 1
            and not any(row.get("together") in labels for row in others)
        )

    @cache
    def lines_from(done, number):
        """Each way to finish the line: the stations' work, the kits, the bins and the moves."""
        left = [task for task in range(len(rows)) if task not in done]
        if not left:
            return {((), (), 0, 0)}
        if number > settings.get("max_stations", INFINITY):
            return set()
        found = set()
        pinned_later = any(max(rows[t].get("allowed_stations", [0])) > number for t in left)
        if (
            pinned_later
            or number < len(areas)
            or (number not in today and number < max(today, default=0))
        ):
            found |= lines_from(done, number + 1)
        for tasks in (c for size in range(len(left)) for c in combinations(left, size + 1)):
            if may_share(tasks, done, number):
                moved = sum(rows[task].get("station", number) != number for task in tasks)
                for work, floor, kit, bins in feedings(tasks):
                    if floor <= areas[min(number, len(areas)) - 1]:
                        own = [kit] * bool(kit) if whole_kits else [(part,) for part in kit]
                        found |= {
                            (
                                tuple(sorted((work, *works))),
                                tuple(sorted((*own, *kits))),
                                bins + b,
                                moved + m,
                            )
                            for works, kits, b, m in lines_from(done | frozenset(tasks), number + 1)
                            if bins + b <= settings.get("supermarket_area", INFINITY)
                        }
        return found

    @cache
    def crews(kits):
        """Each way to share kits among operators, as the operators' work."""
        if not kits:
            return {()}
        found, rest = set(), range(1, len(kits))
        for mates in (c for size in range(len(kits)) for c in combinations(rest, size)):
            jobs = [job for kit in (0, *mates) for job in kits[kit]]
            if fits(jobs):
                others = tuple(kits[kit] for kit in rest if kit not in mates)
                found |= {tuple(sorted((add(jobs), *crew))) for crew in crews(others)}
        return found

    plans = set()
    for stations, kits, _, moves in lines_from(frozenset(), 1):
        for operators in crews(kits) if moves <= settings.get("max_moves", INFINITY) else ():
            if len(operators) <= settings.get("max_supermarket_operators", INFINITY):
                times, energies = zip(*stations, *operators)
                needed = max(*times, *(load(*worker) for worker in (*stations, *operators)))
                total = load(sum(times), sum(energies))
                plans.add(
                    Plan(len(times), moves, total, max(energies), max(times), min(times), needed)
                )
    return plans


def best(rows, settings, **switches):
    """The fewest workers and their least load, or None."""
    return min(((p.workers, p.load) for p in all_plans(rows, settings, **switches)), default=None)


def fewest_stations(times, after, cycle):
    """The classic problem, by the best (stations, time used) for every set of done tasks."""
    reached = {0: (1, 0)}
    for _ in times:
        following = {}
        for done, (stations, used) in reached.items():
            for task, time in enumerate(times):
                if not done >> task & 1 and all(done >> earlier & 1 for earlier in after[task]):
                    state = (
                        (stations, used + time) if used + time <= cycle else (stations + 1, time)
                    )
                    following[done | 1 << task] = min(state, following.get(done | 1 << task, state))
        reached = following
    return min(reached.values())[0]
