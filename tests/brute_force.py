"""Every plan of a small line, listed straight from the rules. It imports nothing of Kitline's.

A line is a list of rows and a dict of settings. Times and energies are in hundredths, of a minute
and of a kcal, and areas in m². A row may have a part of its own, and more in `parts`.
"""

from collections import namedtuple
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import ceil

Plan = namedtuple(
    "Plan",
    "workers moves feedings operators duplicated cost load peak longest shortest needed score"
    " positions",
    defaults=[0],
)
# `who` is the tasks, the kitted parts and the floor, and only kept for a rebalancing.
Station = namedtuple(
    "Station", "time energy workers duplicated needed kit bins boxes cost who paces score"
)
INFINITY = 10**9
_FREQUENCY = (85, 85, 81, 75, 65, 55, 45, 35, 27, 22, 18)


def parts_of(row):
    return [row] * ("container_area" in row) + row.get("parts", [])


class Line:
    def __init__(self, rows, settings, energy_rule, whole_kits, clip):
        self.rows, self.get, self.cycle = rows, settings.get, settings["cycle_time"]
        self.settings = settings
        self.energy_rule, self.whole_kits, self.clip = energy_rule, whole_kits, clip
        limit = Fraction(str(self.get("energy_limit", Fraction(176, 41))))
        self.rate = Fraction(41, 100) * limit - 1
        self.areas = self.get("station_area", [INFINITY])
        self.period = self.get("delivery_period", 5)
        self.rack = self.get("kit_area", 0) * self.period
        mix = self.get("mix", {"": 1})
        self.shares = {model: Fraction(count, sum(mix.values())) for model, count in mix.items()}
        self.rebalances = any(name in settings for name in ("rebalance", "max_moves"))
        self.keeps_who = self.rebalances
        # Where stations are places, their rules are looked at once the whole line is known.
        named, keeps = self.get("station_names"), self.get("keep_stations")
        self.by_place = self.rebalances and bool(named or keeps)
        for name in ("load", "stations", "lines_from", "crews"):
            setattr(self, name, cache(getattr(self, name)))

    def load(self, time, energy):
        return Fraction(41, 100) * energy - self.rate * time

    def fits(self, jobs, workers=1):
        loads = [max(self.load(*job[:2]), 0) if self.clip else self.load(*job[:2]) for job in jobs]
        room = workers * self.cycle
        rests = sum(loads) <= room or not self.energy_rule
        return _added(jobs)[0] <= room and rests and _score(jobs) <= workers

    def amounts(self, row, part, column):
        """Per model. `part` is None for the task's own work."""
        own = part or row
        return {
            model: own.get("quantity", 1) * own.get(f"{column}:{model}", own.get(column, 0))
            for model in self.shares
            if model in row.get("models", [model]) and model in own.get("models", [model])
            if row.get(f"time:{model}") != 0
        }

    def mean(self, amounts):
        if len(self.shares) == 1:
            return sum(amounts.values())
        return sum(self.shares[model] * amount for model, amount in amounts.items())

    def job(self, row, part, prefix):
        """Its time, its energy, and its share of each score's limit."""
        time, energy = (self.mean(self.amounts(row, part, prefix + k)) for k in ("time", "energy"))
        shares = (
            Fraction(self.mean(self.amounts(row, part, f"{prefix}score_{name}"))) / limit
            for name, limit in self.get("max_score", {}).items()
        )
        return time, energy, *shares

    def may_lift(self, row, part, kitted):
        """By the NIOSH equation for 8 hours, with a fair grip. A kit takes two lifts alike."""
        pieces = self.mean(self.amounts(row, part | {"one": 1}, "one"))
        most, weight = self.get("max_lifting_index"), part.get("weight", 0)
        if not most or weight < 3 or not pieces or part.get("lifting_aid") == "yes":
            return True
        reach, heights = (40, [90]) if kitted else (part.get("reach [cm]", 50), [30, 90])
        often = Fraction(100 * pieces) / self.cycle
        rows = zip((0, Fraction(1, 5), Fraction(1, 2), *range(1, 9)), _FREQUENCY)
        (low, above), (high, below) = next(x for x in pairwise(rows) if often <= x[1][0])
        limit = 23 * Fraction(25, reach) * (above + (below - above) * (often - low) / (high - low))
        limit *= Fraction(1, 100) if kitted else (82 + Fraction(450, 60)) / 10_000
        ends = (Fraction(1000 - 3 * abs(x - 75), 1000) * (95 if x < 75 else 100) for x in heights)
        return weight <= most * limit * min(ends) / 100

    def stations(self, tasks):
        """Each way to feed and to staff a station, with its floor."""
        rows = [self.rows[task] for task in tasks]
        parts = [(t, n, p) for t in tasks for n, p in enumerate(parts_of(self.rows[t]))]
        most = min(self.get("max_parallel", 1), *(row.get("max_parallel", 99) for row in rows))
        ways = []
        for kitted in product(*(_feedings(part) for _, _, part in parts)):
            if not all(self.may_lift(self.rows[t], p, x) for (t, _, p), x in zip(parts, kitted)):
                continue
            work = [(row, None, "") for row in rows]
            kit, floor, bins, boxes, refills = [], self.rack * any(kitted), 0, 0, 0
            for (task, _, part), in_kit in zip(parts, kitted):
                row = self.rows[task]
                work.append((row, part, "kit_pick_" if in_kit else "container_pick_"))
                if in_kit:
                    kit.append(self.job(row, part, "supermarket_"))
                    bins += part["bin_area"]
                elif per_tour := self.boxes(row, part):
                    places = 1 + ceil(per_tour) + self.get("safety_boxes", 0)
                    floor, boxes = floor + places * part["container_area"], boxes + per_tour
                else:
                    floor += part["container_area"]
                    refills += self.refills(row, part)
            jobs = [self.job(*each) for each in work]
            time, energy = _added(jobs)
            times = [self.amounts(row, part, prefix + "time") for row, part, prefix in work]
            worst = max(sum(each.get(model, 0) for each in times) for model in self.shares)
            worst -= self.get("drift", 0)
            cost = self.floor_cost(floor + bins) + self.get("train_cost", 0) * refills
            who = tasks, frozenset(key[:2] for key, in_kit in zip(parts, kitted) if in_kit), floor
            for workers in range(1, most + 1):
                if _score(jobs) > workers:
                    continue
                paces = self.paces(rows, work[len(rows) :], workers)
                if paces or (self.fits(jobs, workers) and worst <= workers * self.cycle):
                    needed = Fraction(max(time, self.load(time, energy), worst), workers)
                    own = time, energy, workers, (workers - 1) * len(tasks), needed, tuple(kit)
                    own += bins, boxes, cost, who if self.keeps_who else (), paces
                    ways.append((floor, Station(*own, Fraction(_score(jobs), workers))))
        return ways

    def paces(self, rows, picks, workers):
        """Each person who can take a station, with their time and the cycle that they need."""
        found = []
        for name, skills in self.get("crew", {}).items():
            paced = [_at_pace(row, name, skills) for row in rows]
            if None in paced or name in self.get("absent", ()):
                continue
            work = [*((row, None, "") for row in paced), *picks]
            time, energy = _added([self.job(*each) for each in work])
            times = [self.amounts(row, part, prefix + "time") for row, part, prefix in work]
            worst = max(sum(each.get(model, 0) for each in times) for model in self.shares)
            needed = Fraction(
                max(time, self.load(time, energy), worst - self.get("drift", 0)), workers
            )
            if needed <= self.cycle:
                found.append((name, Fraction(time, workers), needed))
        return tuple(found)

    def staffed(self, stations):
        """The least longest workload and the least cycle over all ways to place the crew."""
        teams = product(*(combinations(each.paces, each.workers) for each in stations))
        placed = [[person for team in own for person in team] for own in teams]
        placed = [own for own in placed if len({name for name, _, _ in own}) == len(own)]
        return [min(max(each[k] for each in own) for own in placed) for k in (1, 2) if placed]

    def boxes(self, row, part):
        """On one tour."""
        if not (self.get("boxes_by_train") and part.get("delivered_by") == "train"):
            return 0
        pieces = self.mean(self.amounts(row, part | {"one": 1}, "one"))
        return Fraction(self.period * pieces, part["container_quantity"])

    def refills(self, row, part):
        if "container_quantity" not in part:
            return 0
        pieces = self.mean(self.amounts(row, part | {"one": 1}, "one"))
        return Fraction(
            pieces * self.get("refill_time", 0), part["container_quantity"] * self.cycle
        )

    def floor_cost(self, area):
        return Fraction(self.get("floor_cost", 0) * area, 2000)

    def may_share(self, tasks, done, number):
        here = [self.rows[task] for task in tasks]
        others = [row for task, row in enumerate(self.rows) if task not in tasks]
        labels = {row["together"] for row in here if "together" in row}
        machines = {row["machine"] for row in here if "machine" in row}
        return (
            all(earlier in done or earlier in tasks for row in here for earlier in row["after"])
            and (self.by_place or all(number in r.get("allowed_stations", [number]) for r in here))
            and len({row["zone"] for row in here if "zone" in row}) <= 1
            and len(machines) <= self.get("max_machines", INFINITY)
            and not any(row.get("together") in labels for row in others)
        )

    def lines_from(self, done, number):
        """Each way to finish the line. Only a rebalancing needs the order of the stations."""
        left = [task for task in range(len(self.rows)) if task not in done]
        if not left:
            return {()}
        if number > self.get("max_stations", INFINITY):
            return set()
        found, order = set(), tuple if self.rebalances else sorted
        pinned_later = any(max(self.rows[t].get("allowed_stations", [0])) > number for t in left)
        if not self.by_place and (pinned_later or number < len(self.areas)):
            found |= self.lines_from(done, number + 1)
        for tasks in (c for size in range(len(left)) for c in combinations(left, size + 1)):
            for floor, station in (
                self.stations(tasks) if self.may_share(tasks, done, number) else ()
            ):
                if floor <= (max(self.areas) if self.by_place else self.area(number)):
                    later = self.lines_from(done | frozenset(tasks), number + 1)
                    found |= {tuple(order((station, *rest))) for rest in later}
        return found

    def area(self, number):
        return self.areas[min(number, len(self.areas)) - 1]

    def moves_by_place(self, stations):
        """The fewest moves under every way to give the stations places. INFINITY is a new one."""
        rows, keeps = self.rows, self.get("keep_stations")
        count = len(self.get("station_names", ())) or max(row.get("station", 0) for row in rows)
        count = min(count, self.get("max_stations", count)) if keeps else count
        options = [*range(1, count + 1), *([] if keeps else [INFINITY])]

        def suits(station, place):
            here = [rows[task] for task in station.who[0]]
            return (
                station.who[2] <= self.area(place)
                and all(place in row.get("allowed_stations", [place]) for row in here)
                and all(place == row["station"] for row in here if row.get("fixed"))
            )

        fewest = INFINITY
        for places in product(*([p for p in options if suits(own, p)] for own in stations)):
            known = [place for place in places if place != INFINITY]
            if known == sorted(set(known)):
                pairs = ((rows[t], p) for own, p in zip(stations, places) for t in own.who[0])
                fewest = min(fewest, sum(row.get("station", p) != p for row, p in pairs))
        return fewest

    def changes(self, stations):
        moves, feedings = _changes(self.rows, stations) if self.rebalances else (0, 0)
        return self.moves_by_place(stations) if self.by_place else moves, feedings

    def crews(self, kits):
        """Each way to share numbered kits among operators."""
        if not kits:
            return [()]
        found = []
        for mates in (c for size in range(len(kits)) for c in combinations(kits[1:], size)):
            jobs = [job for _, kit in (kits[0], *mates) for job in kit]
            if self.fits(jobs):
                operator = (
                    (*_added(jobs), _score(jobs)),
                    [number for number, _ in (kits[0], *mates)],
                )
                others = tuple(kit for kit in kits[1:] if kit not in mates)
                found += [(operator, *crew) for crew in self.crews(others)]
        return found

    def plans(self, stations):
        kits = [station.kit for station in stations if station.kit]
        stops = sum(1 for station in stations if station.kit or station.boxes)
        tour = self.get("travel_time", 0) + stops * self.get("stop_time", 0) if stops else 0
        places = len(kits) * self.period + sum(station.boxes for station in stations)
        trains = self.get("trains", 1)
        for_train = 0 if trains == "auto" else Fraction(tour, trains * self.period)
        moves, feedings = self.changes(stations)
        if (
            sum(station.bins for station in stations) > self.get("supermarket_area", INFINITY)
            or places > self.get("train_capacity", INFINITY)
            or for_train > self.cycle
            or moves > self.get("max_moves", INFINITY - 1)
        ):
            return
        on_line = [max(Fraction(each.time, each.workers) for each in stations)]
        on_line.append(max(station.needed for station in stations))
        if "crew" in self.settings and not (on_line := self.staffed(stations)):
            return
        cost = Fraction(self.get("train_cost", 0) * tour, self.period * self.cycle)
        cost += sum(station.cost for station in stations)
        pieces = kits if self.whole_kits else [(part,) for kit in kits for part in kit]
        for crew in self.crews(tuple(enumerate(pieces))):
            if len(crew) <= self.get("max_supermarket_operators", INFINITY):
                workers = [each[:3] for each in stations] + [(*work[:2], 1) for work, _ in crew]
                times = [Fraction(time, count) for time, _, count in workers]
                needs = [max(work[0], self.load(*work[:2])) for work, _ in crew]
                yield Plan(
                    sum(count for _, _, count in workers),
                    moves,
                    feedings,
                    _new_operators(self.rows, stations, crew) if self.rebalances else 0,
                    sum(station.duplicated for station in stations),
                    cost,
                    self.load(*_added([worker[:2] for worker in workers])),
                    max(Fraction(energy, count) for _, energy, count in workers),
                    max([on_line[0], *times[len(stations) :]]),
                    min(times),
                    max(for_train, *needs, on_line[1]),
                    max([own.score for own in stations] + [work[2] for work, _ in crew]),
                )


def _at_pace(row, name, skills):
    """None if the person cannot do the task. Times are whole ninths of a millionth of a minute."""
    efficiency = skills.get(row["skill"], 0) if "skill" in row else 1
    if name in row.get("own_times", {}):
        efficiency = Fraction(row["time"], row["own_times"][name]) if row["own_times"][name] else 0
    if not efficiency:
        return None
    times = (key for key in row if key.split(":")[0] == "time")
    return row | {
        key: Fraction(ceil(row[key] * 90_000 / Fraction(efficiency)), 90_000) for key in times
    }


def _added(jobs):
    return sum(job[0] for job in jobs), sum(job[1] for job in jobs)


def _score(jobs):
    """The highest share of one worker's limit."""
    return max(map(sum, zip(*(job[2:] for job in jobs))), default=0)


def _feedings(part):
    """Whether it may be kitted, and not."""
    ways = [False] + [True] * ("kit_pick_time" in part)
    return [way for way in ways if part.get("allowed_feeding") != ("direct" if way else "kit")]


def kitted_today(rows):
    return {
        (task, n)
        for task, row in enumerate(rows)
        for n, part in enumerate(parts_of(row))
        if "station" in row and (part.get("feeding") == "kit" or _feedings(part) == [True])
    }


def _changes(rows, stations):
    """The moved tasks under every order-keeping match, and the changed feedings."""
    old = {task: row["station"] for task, row in enumerate(rows) if "station" in row}
    new = {task: number for number, station in enumerate(stations) for task in station.who[0]}
    places, fewest = sorted(set(old.values())), INFINITY
    for size in range(min(len(places), len(stations)) + 1):
        for pair in product(combinations(places, size), combinations(range(len(stations)), size)):
            match = dict(zip(*pair))
            moved = [task for task in old if match.get(old[task]) != new[task]]
            if not any(rows[task].get("fixed") for task in moved):
                fewest = min(fewest, len(moved))
    kitted = {key for station in stations for key in station.who[1] if key[0] in old}
    return fewest, len(kitted ^ kitted_today(rows))


def _new_operators(rows, stations, crew):
    """Today's kits of which the old operator picks nothing, under every naming of the new ones."""
    racked = [station for station in stations if station.kit]
    maker = {key: r for r, (_, kits) in enumerate(crew) for k in kits for key in racked[k].who[1]}
    kits = {}
    for key in kitted_today(rows) & set(maker):
        if "operator" in (row := rows[key[0]]):
            kits.setdefault((row["station"], row["operator"]), set()).add(maker[key])
    names = sorted({operator for _, operator in kits})
    return min(
        sum(
            dict(zip(names, naming))[operator] not in makers
            for (_, operator), makers in kits.items()
        )
        for naming in permutations(range(len(crew) + len(names)), len(names))
    )


def all_plans(rows, settings, *, energy_rule=True, whole_kits=True, clip=False):
    """The switches lift one rule each, to tell whether it binds."""
    line = Line(rows, settings, energy_rule, whole_kits, clip)
    return {plan for stations in line.lines_from(frozenset(), 1) for plan in line.plans(stations)}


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
