"""Closes the loop: plans, simulates and adjusts until a share of the nominal output is reached.

Two things can be adjusted. A time margin lengthens every task for planning, and the slack that
this leaves is spread evenly over the workers. Safety kits cover late operators. Buffers change the
kind of line, so they are only named.
"""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from cp_model.methods.integrated import plan_integrated
from cp_model.methods.planner import shared_out
from cp_model.problem.budget import Budget
from cp_model.search.progress import Monitor
from kitline._listener import LISTENER
from kitline._steps import budget_of, planned_in_order, sequence_lines, simulate_lines
from reports.results.findings import BufferOption, Ending, Findings, LineFindings, Price
from scenarios.errors import InfeasibleError, InputError, NoPlanError
from scenarios.files.scenario import Scenario
from scenarios.files.sequence_file import Orders
from scenarios.numbers import ZERO
from simulation.ceiling import output_ceiling

_MOST_TRIALS = 12
_MOST_EXTRA_KITS = 3
_FINEST = Fraction(1, 100)  # the smallest change of margin worth a trial
_WORTH_A_KIT, _WORTH_BUFFERS = 0.001, 0.005  # gains, as shares of the nominal output
_MORE_PLACES = (0, 1, 2, 3, 5, 8)  # beyond the smallest buffer that would be a change
_SEARCH = 0  # the series of random numbers that all trials share


def refuse_unadjustable(scenario: Scenario) -> None:
    if scenario.settings.method == "hierarchical":
        raise InputError("min_output: it needs the integrated method.")
    if any(line.settings.workers for line in scenario.lines):
        raise InputError("min_output: it adds workers, so it cannot go with a given crew.")


def robust(
    scenario: Scenario,
    scheduler: str | None,
    orders: Orders | None = None,
    budget: Budget | None = None,
) -> Findings:
    refuse_unadjustable(scenario)
    budget = budget or budget_of(scenario.settings)
    nominal = planned_in_order(scenario, orders, budget.share(0.25))
    found_for = {found.line.name: found for found in nominal.lines}
    prices = {
        line.name: _Loop(found_for[line.name], orders or {}, share, scheduler).price()
        for line, share in shared_out(scenario.lines, budget)
    }
    ordered = tuple(prices[line.name] for line in scenario.lines)
    return Findings(scenario, tuple(price.robust for price in ordered), budget.interrupted, ordered)


@dataclass(frozen=True)
class _Trial:
    found: LineFindings
    margin: Fraction

    @property
    def output(self) -> float:
        return self.found.means["output_share"]

    @property
    def kits(self) -> int:
        return self.found.line.settings.safety_kits

    @property
    def starves(self) -> bool:
        means = self.found.means
        return means["lost_to_starvation"] / means["mean_cycle_time"] > 0.25 * (1 - self.output)


@dataclass
class _Loop:
    nominal: LineFindings
    orders: Orders
    budget: Budget
    scheduler: str | None
    trials: list[_Trial] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.settings = self.nominal.line.settings
        self.target = float(self.settings.min_output or 0)
        self.attempts, self.ran_out = 0, False

    def price(self) -> Price:
        """Searches, then confirms the leanest passing plan on fresh random numbers.

        If it misses the target there, the aim is raised and the next plan is tried.
        """
        self.trials.append(first := self._run(_Trial(self.nominal, ZERO)))
        assert first.found.outcome
        ceiling, task = output_ceiling(first.found.outcome.plant.as_built)
        obstacle = ""
        if ceiling < self.target:
            obstacle = (
                f"task {task} is so often longer than the cycle that, even alone at a station, "
                f"it limits the output to {ceiling:.1%}"
            )
        aim = ceiling - 0.005 if obstacle else self.target
        if first.output < aim:
            self._search(aim)
        for series in range(1, 5):
            chosen = self._without_idle_kits(self._leanest(aim), aim)
            confirmed = self._run(chosen, series)
            if obstacle or chosen.output < aim or confirmed.output >= self.target:
                break
            aim = chosen.output + 1e-9
            if not any(trial.output >= aim for trial in self.trials):
                self._search(aim + self.target - confirmed.output, chosen.margin + _FINEST)
        reached = confirmed.output >= self.target and not obstacle
        ending: Ending = "ceiling" if obstacle else "time" if self.ran_out else "exhausted"
        ending = "reached" if reached else ending
        nominal, margin = self._run(first, series).found, float(confirmed.margin)
        costly = not reached or confirmed.found.plan.workers > self.nominal.plan.workers
        buffer = self._buffers(first, series) if costly else None
        return Price(nominal, confirmed.found, margin, ending, obstacle, buffer)

    def _leanest(self, aim: float) -> _Trial:
        if passing := [trial for trial in self.trials if trial.output >= aim]:
            return min(passing, key=lambda t: (t.found.plan.workers, t.kits, -t.output))
        return max(self.trials, key=lambda trial: trial.output)

    def _without_idle_kits(self, trial: _Trial, aim: float) -> _Trial:
        """Drops the safety kits that an earlier plan needed and this one does not."""
        enough = aim if trial.output >= aim else trial.output - _WORTH_A_KIT
        fewer = range(self.settings.safety_kits, trial.kits)
        others = (self._run(trial, safety_kits=kits) for kits in fewer)
        return next((other for other in others if other.output >= enough), trial)

    def _search(self, aim: float, margin: Fraction = ZERO) -> None:
        """Raises the margin until the aim is reached, then bisects for the smallest that does."""
        kits, low, high = self.settings.safety_kits, margin, None
        if not margin:
            nominal = self._with_more_kits(self.trials[0], aim)
            if nominal.output >= aim and not nominal.found.violations:
                return
        last_attempt = self.attempts + _MOST_TRIALS
        while self.attempts < last_attempt and margin <= 2:
            if not self.budget.left:
                self.ran_out = True
                return
            if trial := self._plan(margin, kits):
                trial = self._with_more_kits(trial, aim)
                if trial.found.violations:  # the larger racks need a plan of their own
                    roomier = self._plan(margin, trial.kits)
                    kits = trial.kits if roomier else kits
                    trial = roomier or self.trials[-1]
            if trial is None or trial.output >= aim:
                high = margin
            else:
                low = margin
            if high is not None and high - low <= _FINEST:
                return
            margin = (low + high) / 2 if high is not None else 2 * margin + 4 * _FINEST

    def _with_more_kits(self, trial: _Trial, aim: float) -> _Trial:
        """Adds safety kits to the same plan while it starves and each one raises the output."""
        most = self.settings.safety_kits + _MOST_EXTRA_KITS
        while trial.output < aim and trial.starves and trial.kits < most:
            more = self._run(trial, safety_kits=trial.kits + 1)
            if more.output < min(aim, trial.output + _WORTH_A_KIT):
                break
            trial = more
            if not trial.found.violations:
                self.trials.append(trial)
        return trial

    def _plan(self, margin: Fraction, kits: int) -> _Trial | None:
        self.attempts += 1
        objective = "smooth" if self.settings.objective == "total-load" else self.settings.objective
        line = self.nominal.line.with_settings(safety_kits=kits, objective=objective)
        monitor, share = Monitor(LISTENER.get().searching), self.budget.share(0.15)
        try:
            plan = monitor.run(lambda: plan_integrated(line, share, monitor, margin), share)
        except (InfeasibleError, NoPlanError):
            self.ran_out |= not share.left
            return None
        # The margin's own proofs are about lengthened times; the nominal bound holds for any plan.
        bound = self.nominal.plan.lower_bound
        plan = replace(plan, lower_bound=bound, proofs=(), trade_offs=())
        found = replace(self.nominal, line=line, plan=plan, sequence=None)
        (found,) = sequence_lines([found], self.orders, self.budget.share(0.05))
        self.trials.append(self._run(_Trial(found, margin)))
        return self.trials[-1]

    def _buffers(self, nominal: _Trial, series: int) -> BufferOption | None:
        """The fewest places with which the nominal plan reaches the target, or comes nearest."""
        if self.settings.on_overrun == "offline" or self.budget.interrupted:
            return None
        least, tried = 0 if self.settings.buffer is None else self.settings.buffer + 1, {}
        for places in (least + more for more in _MORE_PLACES):
            tried[places] = self._run(nominal, buffer=places).output
            if tried[places] >= self.target:
                share = self._run(nominal, series, buffer=places).output
                if share >= self.target:
                    return BufferOption(places, share)
        best = max(tried.values())
        if best < nominal.output + _WORTH_BUFFERS:
            return None
        places = min(n for n, output in tried.items() if output >= best - _WORTH_BUFFERS)
        return BufferOption(places, self._run(nominal, series, buffer=places).output)

    def _run(self, trial: _Trial, series: int = _SEARCH, **changes: Any) -> _Trial:
        found = replace(trial.found, line=trial.found.line.with_settings(**changes))
        return _Trial(simulate_lines([found], self.scheduler, series)[0], trial.margin)
