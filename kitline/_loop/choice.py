"""Chooses one way for each line. A shift counts only if every line makes the demand in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, prod

from kitline._loop.climb import Climb
from kitline._loop.ways import Way

Choice = tuple[Way, ...]
_AS_NEAR, _AS_MANY = 0.005, 0.998  # of the score; times the pieces


@dataclass(frozen=True)
class Chooser:
    climbs: Sequence[Climb]
    target: float
    shared: Sequence[int] = ()  # the lines that have `most_workers` together
    most_workers: float = inf
    changes_first: bool = False

    def by_crew(self) -> dict[int, Choice]:
        """For each crew, the fewest changes that pass, or else the nearest miss.

        A crew is left out if a smaller one passes, unless it passes too with no more moves.
        """
        crews: dict[int, list[Choice]] = {}
        for choice in self._choices():
            crews.setdefault(_workers(choice), []).append(choice)
        best, fewest = {}, inf
        for crew, own in sorted(crews.items()):
            choice = self._best_of(own)
            moves = sum(way.changes[0] for way in choice) if self.passes(choice) else inf
            if moves <= fewest:
                best[crew], fewest = choice, moves
        return best

    def best(self) -> Choice:
        return self._best_of(self._choices())

    def passes(self, choice: Choice) -> bool:
        return self._score(choice) >= self.target

    def cost(self, choice: Choice) -> tuple[int, ...]:
        changes = [sum(counts) for counts in zip(*(way.changes for way in choice))]
        return (*changes, _workers(choice)) if self.changes_first else (_workers(choice), *changes)

    def _score(self, choice: Choice) -> float:
        """The product of the lines' scores. A way that SimPy has refuted counts as a near miss."""
        return prod(
            way.score if way.pieces >= climb.least_pieces else min(way.score, self.target - 1e-9)
            for climb, way in zip(self.climbs, choice)
        )

    def _merit(self, choice: Choice) -> tuple[float, float]:
        return self._score(choice), min(way.pieces for way in choice)

    def _best_of(self, choices: list[Choice]) -> Choice:
        good = [choice for choice in choices if self.passes(choice)]
        if not good:
            score, pieces = max(map(self._merit, choices))
            good = [own for own in choices if self._score(own) >= score - _AS_NEAR]
            good = [own for own in good if self._merit(own)[1] >= pieces * _AS_MANY]
        return min(good, key=lambda own: (self.cost(own), -self._merit(own)[1]))

    def _choices(self) -> list[Choice]:
        """The combinations of one way per line that are worth comparing.

        Among those with the same crew, a dearer one is kept only if it makes more.
        """
        choices: list[Choice] = [()]
        for climb in self.climbs:
            longer = [(*choice, way) for choice in choices for way in dict.fromkeys(climb.ways)]
            longer.sort(key=lambda own: (self.cost(own), [-x for x in self._merit(own)]))
            best: dict[tuple[int, int], tuple[float, float]] = {}
            choices = []
            for choice in longer:
                pooled = sum(choice[k].plan.workers for k in self.shared if k < len(choice))
                key = _workers(choice), pooled
                if pooled <= self.most_workers and self._merit(choice) > best.get(key, (-1, 0)):
                    best[key] = self._merit(choice)
                    choices.append(choice)
        return choices


def _workers(choice: Choice) -> int:
    return sum(way.plan.workers for way in choice)
