"""Closes the loop: plans, simulates and adjusts until a share of the nominal output is reached.

Two things can be adjusted. A time margin lengthens every task for planning, and the slack that
this leaves is spread evenly over the workers. Safety kits cover late operators and a late train.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from cp_model.methods.integrated import plan_integrated
from cp_model.methods.planner import shared_out
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._listener import LISTENER
from kitline._steps import budget_of, planned, simulate_lines
from reports.results.findings import Findings, LineFindings, Price
from scenarios.errors import InfeasibleError, InputError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.numbers import ZERO
from simulation.ceiling import output_ceiling

_MOST_TRIALS = 12
_MOST_EXTRA_KITS = 3
_FINEST = Fraction(1, 100)  # the smallest change of margin worth a trial
_SEARCH = 0  # the series of random numbers that all trials share


def robust(scenario: Scenario, scheduler: str | None) -> Findings:
    if scenario.settings.method == "hierarchical":
        raise InputError("min_output: it needs the integrated method.")
    if any(line.settings.workers for line in scenario.lines):
        raise InputError("min_output: it adds workers, so it cannot go with a given crew.")
    budget = budget_of(scenario.settings)
    nominal = planned(scenario, budget.share(0.25))
    found_for = {found.line.name: found for found in nominal.lines}
    prices = {
        line.name: _Loop(found_for[line.name], share, scheduler).price()
        for line, share in shared_out(scenario.lines, budget)
    }
    ordered = tuple(prices[line.name] for line in scenario.lines)
    return Findings(scenario, tuple(price.robust for price in ordered), budget.interrupted, ordered)


@dataclass(frozen=True)
class _Trial:
    found: LineFindings
    margin: Fraction

    @property
    def means(self) -> dict[str, float]:
        assert self.found.outcome
        return self.found.outcome.means

    @property
    def output(self) -> float:
        return self.means["output_share"]


@dataclass
class _Loop:
    nominal: LineFindings
    budget: Budget
    scheduler: str | None
    trials: list[_Trial] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.target = float(self.nominal.line.settings.min_output or 0)
        self.attempts = 0

    def price(self) -> Price:
        """Tries the leanest passing plans on fresh numbers, a new series each, until one holds."""
        self.trials.append(_Trial(self._simulate(self.nominal, _SEARCH), ZERO))
        ceiling, task = output_ceiling(self.nominal.line)
        obstacle = ""
        if ceiling < self.target:
            obstacle = (
                f"task {task} is so often longer than the cycle that, even alone at a station, "
                f"it limits the output to {ceiling:.1%}"
            )
        aim = ceiling - 0.005 if obstacle else self.target
        if self.trials[0].output < aim:
            self._search(aim)
        for series in range(1, 5):
            passing = [trial for trial in self.trials if trial.output >= aim]
            chosen = min(
                passing or self.trials,
                key=lambda trial: (trial.found.plan.workers * bool(passing), -trial.output),
            )
            confirmed = _Trial(self._simulate(chosen.found, series), chosen.margin)
            if obstacle or not passing or confirmed.output >= self.target:
                break
            aim = chosen.output + 1e-9
            if not any(trial.output >= aim for trial in self.trials):
                self._search(aim + self.target - confirmed.output, chosen.margin + _FINEST)
        reached = confirmed.output >= self.target and not obstacle
        nominal = self._simulate(self.nominal, series)
        return Price(nominal, confirmed.found, float(confirmed.margin), reached, obstacle)

    def _search(self, aim: float, margin: Fraction = ZERO) -> None:
        """Raises the margin until the aim is reached, then halves back towards the last miss."""
        kits, low, high = 0, margin, None
        last_attempt = self.attempts + _MOST_TRIALS
        while self.attempts < last_attempt and self.budget.left and margin <= 2:
            trial = self._try(margin, kits)
            if trial and trial.output < aim and self._starves(trial) and kits < _MOST_EXTRA_KITS:
                other = self._try(margin, kits + 1)
                if other and other.output > trial.output + 0.001:
                    kits += 1
                    continue
            if trial is None or trial.output >= aim:
                high = margin
            else:
                low = margin
            if high is not None and high - low <= _FINEST:
                return
            margin = (low + high) / 2 if high is not None else 2 * margin + 4 * _FINEST

    @staticmethod
    def _starves(trial: _Trial) -> bool:
        lost = trial.means["lost_to_starvation"] / trial.means["mean_cycle_time"]
        return lost > 0.25 * (1 - trial.output)

    def _try(self, margin: Fraction, extra_kits: int) -> _Trial | None:
        settings = self.nominal.line.settings
        kits = settings.safety_kits + extra_kits
        for trial in self.trials[1:]:
            if (trial.margin, trial.found.line.settings.safety_kits) == (margin, kits):
                return trial
        self.attempts += 1
        objective = "smooth" if settings.objective == "total-load" else settings.objective
        line = self.nominal.line.with_settings(safety_kits=kits, objective=objective)
        monitor, share = Monitor(LISTENER.get().searching), self.budget.share(0.15)
        try:
            plan = monitor.run(lambda: plan_integrated(line, share, monitor, margin), share)
        except (InfeasibleError, NoPlanError):
            return None
        # The margin's own proofs are about lengthened times; the nominal bound holds for any plan.
        plan = replace(plan, lower_bound=self.nominal.plan.lower_bound, proofs=())
        found = replace(self.nominal, line=line, plan=plan)
        self.trials.append(_Trial(self._simulate(found, _SEARCH), margin))
        return self.trials[-1]

    def _simulate(self, found: LineFindings, series: int) -> LineFindings:
        return simulate_lines([found], self.scheduler, series)[0]
