"""The words of a kitting study that its answers, tables and charts share."""

from math import inf

from reports.formats import money
from reports.results.kitting import BEST, DIRECT, KIT, TODAY, Finding, KittingStudy, Stake
from scenarios.numbers import ZERO, convert, show
from scenarios.words import counted

POLICY_WORDS = {TODAY: "Today", DIRECT: "No kits", KIT: "All in kits", BEST: "Best choice"}
ESTIMATE_WORDS = {
    "container_pick_time": "container picks",
    "kit_pick_time": "kit picks",
    "supermarket_time": "supermarket picks",
    "container_area": "container areas",
    "bin_area": "bin areas",
    "container_quantity": "pieces in a container",
}
FINDING_WORDS = {
    Finding.PAYS: "kitting pays",
    Finding.DOES_NOT_PAY: "kitting does not pay",
    Finding.UNDECIDED: "undecided",
    Finding.NO_PLAN: "no plan exists",
}


def amount(study: KittingStudy, value: float) -> str:
    """A cost per year or a number of workers, whichever decides the study, in words."""
    if value == inf:
        return "no plan"
    return f"{money(value)} a year" if study.by_cost else counted(round(value), "worker")


def change(factor: float) -> str:
    """
    >>> change(0.65), change(2)
    ('−35%', '+100%')
    """
    return f"{factor - 1:+.0%}".replace("-", "−") if factor != 1 else "0%"


def stake_name(stake: Stake) -> str:
    own = stake.part.name or stake.part.id or stake.task.name or "the part"
    return f"{own} (task {stake.task.id})"


def stake_reason(study: KittingStudy, stake: Stake) -> str:
    """What its container pick alone does to the verdict."""
    told = ["its task fits no station without a kit"] if stake.forces_kit else []
    if stake.swing and stake.swing.probes:
        pick = convert(stake.part.container_pick_time or ZERO, study.scenario.table.unit, "s")
        holds, turn, tried = stake.swing.reach(stake.swing.probes[0].factor > 1)
        if turn:
            finding = FINDING_WORDS[turn.verdict.finding]
            told.append(f"with a container pick of {show(pick * turn.factor, 1)} s, {finding}")
        elif holds != tried:
            told.append(f"with a container pick of {show(pick * tried, 1)} s, it is undecided")
        else:
            told.append(f"even a container pick of {show(pick * tried, 1)} s changes nothing")
    return "; ".join(told)
