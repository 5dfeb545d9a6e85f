"""Tries the advice on a result.

A search against the clock may end at another plan each time. So a trial counts work instead, and
the command that is advised keeps the trial's `repeatable` and `time_limit`.
"""

import os
from dataclasses import replace
from typing import NamedTuple

from kitline._listener import LISTENER
from kitline._trials.carrying import carry_out
from kitline._trials.clock import Clock, OutOfTimeError
from kitline._trials.gains import gains, reaches
from reports.results.advice import Advice
from reports.results.findings import Findings
from reports.words.advice.order import advice
from reports.words.advice.refusals import after_refusal
from reports.words.advice.tried import as_tried
from scenarios.commands import Request, takes
from scenarios.errors import InfeasibleError, InputError, NoPlanError

_FILES = ("plan", "sequence", "precedence", "parts", "crew")


def with_tried_advice(findings: Findings) -> Findings:
    if findings.advice is not None or not _can_be_tried(findings):
        return findings
    return replace(findings, advice=tuple(advice(findings, _Trials(findings).sift)))


def _can_be_tried(findings: Findings) -> bool:
    """Whether trials are wanted, and the input can be read again: it is no pipe, and not gone."""
    request = findings.request
    paths = (request.source, *map(request.options.get, _FILES))
    if any(isinstance(x, str) and os.path.exists(x) and not os.path.isfile(x) for x in paths):
        return False
    if not all(map(os.path.exists, findings.scenario.files)):
        return False
    wanted = findings.scenario.settings.trials and takes(request.command, "trials")
    return wanted and not findings.interrupted


class _Verdict(NamedTuple):
    advice: Advice | None  # None if it gained nothing
    found: Findings | None = None  # what its trial gave
    reached: bool = False


class _Trials:
    def __init__(self, findings: Findings) -> None:
        self.findings, self.clock = findings, Clock(findings)

    def sift(self, pieces: list[Advice]) -> list[Advice | None]:
        """Tries the advice, and returns each piece as it is to be shown, or None to drop it.

        Where one piece reaches the demand or the share, those that only come nearer are dropped.
        """
        verdicts = [self._judged(piece) if piece.aim else _Verdict(piece) for piece in pieces]
        reached = {piece.aim for piece, own in zip(pieces, verdicts) if own.reached}
        reached &= {"demand", "share"}
        return [
            None if own.found and piece.aim in reached and not own.reached else own.advice
            for piece, own in zip(pieces, verdicts)
        ]

    def _judged(self, first: Advice) -> _Verdict:
        """The first of a piece and its fallbacks that reaches the aim, else the nearest."""
        best, piece = _Verdict(None), first
        while piece.aim and piece.command:
            fallback = piece.fallback
            try:
                command, found = self._run(piece.headline, piece.command)
            except OutOfTimeError:
                return best if best.found else _Verdict(piece)
            except NoPlanError:  # the whole time limit may yet find one
                best = best if best.advice else _Verdict(piece)
            except InfeasibleError as refusal:
                if piece is first and piece.aim == "rules":
                    fallback = after_refusal(piece, refusal)
            except InputError:
                pass
            except Exception as error:  # the result in hand is worth more than its advice
                LISTENER.get().warn(f"a trial failed, so its advice is left out: {error!r}")
            else:
                if gains(piece.aim, found, best.found or self.findings):
                    tried = as_tried(replace(piece, command=command), found, self.findings)
                    best = _Verdict(tried, found, reaches(piece.aim, found))
                elif _ran_out(found):
                    best = best if best.advice else _Verdict(piece)
            if best.reached or not fallback:
                return best
            piece = fallback
        return _Verdict(piece)

    def _run(self, headline: str, command: Request) -> tuple[Request, Findings]:
        """The command that gives the same figures again, and its findings."""
        clock = self.clock
        if not clock.allows_a_trial:
            raise OutOfTimeError
        limit = int(clock.search_limit) if clock.search_limit >= 1 else clock.search_limit
        counted = command.instead(command.command, repeatable=True, time_limit=limit)
        try:
            LISTENER.get().trying(headline, clock.left)
            with clock.trial():
                found = carry_out(counted)._found
        except KeyboardInterrupt:  # it ends the trials, and the result is kept
            clock.end()
            raise OutOfTimeError from None
        finally:
            if clock.cut_a_search:
                clock.end()
        if clock.cut_a_search:
            raise OutOfTimeError
        return (counted if clock.searches and not _is_proven(found) else command), found


def _is_proven(found: Findings) -> bool:
    """Whether the plan is optimal in every objective, so that any search gives its figures."""
    proofs = (proof for each in found.lines for proof in each.plan.proofs)
    is_plan = found.request.command == "plan" and found.status == "optimal"
    return is_plan and all(proof.status == "optimal" for proof in proofs)


def _ran_out(found: Findings) -> bool:
    return "time" in (found.ending, *(price.ending for price in found.prices))
