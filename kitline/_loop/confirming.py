"""Has SimPy confirm the loop's choice, each time on random numbers that nothing has seen yet."""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod

from cp_model.methods.planner import shared_out
from cp_model.problem.budget import Budget
from kitline._loop.choice import Choice, Chooser
from kitline._loop.climb import Climb
from kitline._loop.ways import Way
from kitline._steps import sequence_lines, simulate_lines
from reports.results.findings import LineFindings
from reports.results.shifts import worst_shifts
from scenarios.files.sequence_file import Orders

Lines = tuple[LineFindings, ...]
_ROUNDS = 5
_MORE_PIECES = 0.001  # as a share, after the first refutation; it doubles with each further one
_SECONDS_FOR_ORDERS = 1.0


@dataclass
class Confirmer:
    """Pace, buffers and kits are set for the `aim`, which lies above the target, since a way that
    just reaches the target would fail every other confirmation."""

    chooser: Chooser
    aim: float
    orders: Orders
    budget: Budget
    scheduler: str | None
    series: int = 0

    def search(self) -> None:
        climbs = {climb.judge.line.name: climb for climb in self.chooser.climbs}

        def each_line() -> None:
            for line, share in shared_out([c.judge.line for c in climbs.values()], self.budget):
                climbs[line.name].search(share)

        self.chooser.climbs[0].monitor.run(each_line, self.budget)

    def confirmed(self) -> Lines:
        """The first choice that passes, or else the one that came nearest."""
        missed: list[Lines] = []
        while True:
            choice = self.chooser.best()
            relaxed = self.relaxed(choice)
            lines = self.simulated(relaxed)
            if self.is_reached(lines):
                return lines
            missed.append(lines)
            if len(missed) == _ROUNDS or self.budget.interrupted or not self.chooser.passes(choice):
                break
            self._refute(choice, relaxed, lines, _MORE_PIECES * 2 ** len(missed))
            self.series += 1
            self.search()
        return max(missed, key=self.score)

    def _refute(self, choice: Choice, relaxed: Choice, lines: Lines, more: float) -> None:
        """After a failed simulation, asks more pieces of the line that fell furthest short.

        A way that was slowed down is asked for no more than it makes at its quickest.
        """
        short = [way.score - self.score((found,)) for way, found in zip(relaxed, lines)]
        k = short.index(max(short))
        wanted, at_best = relaxed[k].pieces * (1 + more), choice[k].pieces
        has_reserve = at_best > relaxed[k].pieces
        self.chooser.climbs[k].least_pieces = min(wanted, at_best) if has_reserve else wanted

    def relaxed(self, choice: Choice) -> Choice:
        """Gives up pace, buffers and safety kits that the choice does not need for the aim.

        The lines share the surplus evenly. A choice that misses keeps nearly all its pieces.
        """
        passes = self.chooser.passes(choice)
        score = prod(way.score for way in choice)
        part = min(1.0, self.aim / score) ** (1 / len(choice)) if passes else 1.0

        def is_enough(climb: Climb, best: Way) -> Callable[[Way], bool]:
            least = climb.least_pieces if passes else best.pieces * (1 - _MORE_PIECES)
            return lambda way: way.score >= best.score * part and way.pieces >= least

        def each_line() -> Choice:
            pairs = zip(self.chooser.climbs, choice)
            return tuple(climb.tuner.relaxed(way, is_enough(climb, way)) for climb, way in pairs)

        return self.chooser.climbs[0].monitor.run(each_line, self.budget)

    def simulated(self, choice: Choice, shifts: int | None = None) -> Lines:
        """Checks and simulates the choice. After a first Ctrl-C, no further shifts are played."""
        lines = [climb.findings(way) for climb, way in zip(self.chooser.climbs, choice)]
        if faults := [violation for found in lines for violation in found.violations]:
            raise RuntimeError(
                f"Kitline made a wrong plan; please report this: {faults[0].message}"
            )
        budget = self.budget.at_least(_SECONDS_FOR_ORDERS).at_most(_SECONDS_FOR_ORDERS)
        ordered = sequence_lines(lines, self.orders, budget)
        if not self.budget.interrupted:
            try:
                return tuple(simulate_lines(ordered, self.scheduler, self.series, shifts))
            except KeyboardInterrupt:
                self.budget.interrupt()
        return tuple(simulate_lines(ordered, self.scheduler, self.series, 0))

    def score(self, lines: Lines) -> float:
        if self.chooser.climbs[0].judge.demand:
            return worst_shifts([found.outcome for found in lines if found.outcome]).demand_met or 0
        return min(found.means["output_share"] for found in lines)

    def is_reached(self, lines: Lines) -> bool:
        return self.score(lines) >= self.chooser.target
