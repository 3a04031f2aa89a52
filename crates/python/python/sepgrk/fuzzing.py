"""Tests a solver that is a Python function, on random games."""

import contextlib
import time
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sepgrk._native import Solution, Spec, crosscheck, random_spec, smaller_specs, solve
from sepgrk.errors import SepgrkWarning, TimeLimitError, TooLargeError

Solver = Callable[[Spec], bool | Solution | None]

SHRINK_TESTS = 2000
SECONDS_PER_GAME = 10.0
"""A game that we take longer for is skipped, so that it does not hold up the campaign."""


@dataclass(frozen=True)
class Finding:
    """A game on which the solver fails."""

    seed: int
    """That of the random game which it was shrunk from."""
    kind: str
    """`wrong-verdict`, or `crash` if the solver raises or returns no verdict."""
    spec: Spec
    detail: str
    error: Exception | None = None
    """What the solver raises."""


@dataclass
class FuzzReport:
    """What a campaign has found."""

    tested: int = 0
    """The number of games that the solver was judged on."""
    findings: list[Finding] = field(default_factory=list)
    """The first failures of each kind, shrunk."""
    failures: list[tuple[int, str]] = field(default_factory=list)
    """The seed and the kind of every failure."""
    skipped: list[int] = field(default_factory=list)
    """The seeds of the games that the solver declined, or that were too large to judge."""

    @property
    def passed(self) -> bool:
        """Whether some games were tested, and none failed."""
        return self.tested > 0 and not self.failures

    def __bool__(self) -> bool:
        return self.passed


class _Skipped(Exception):
    pass


def fuzz(
    solver: Solver,
    *,
    cases: int = 1000,
    seed: int = 0,
    kind: str = "separated",
    max_variables: int = 4,
    shrink_first: int = 3,
    timeout: float | None = None,
) -> FuzzReport:
    """Compares a solver's verdicts with ours on random games, and shrinks those that it fails on.

    Args:
        solver: Gets a `Spec`, and returns whether it is realizable, or None to pass over it. It
            is called in this thread. A verdict of ours is crosschecked before it is blamed.
        cases: The number of games.
        seed: That of the first game. The next has the next, so a campaign can be split.
        kind: `separated`, `gr1`, `grk`, `emerson-lei`, `plant` or `ltl`.
        max_variables: The most Booleans on a side, up to 8.
        shrink_first: So many failures of each kind are shrunk. The rest are only listed.
        timeout: In seconds, for the whole campaign. It cannot interrupt the solver.
    """
    if not callable(solver):
        raise TypeError("the solver is a function that takes a Spec")
    campaign, report, counts = _Campaign(solver, timeout), FuzzReport(), Counter[str]()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", SepgrkWarning)
        for number in range(seed, seed + cases):
            try:
                failure = campaign.test(random_spec(number, kind, max_variables=max_variables))
            except _Skipped:
                report.skipped.append(number)
                continue
            report.tested += 1
            if failure is not None:
                report.failures.append((number, failure.kind))
                counts[failure.kind] += 1
                if counts[failure.kind] <= shrink_first:
                    report.findings.append(replace(campaign.shrunk(failure), seed=number))
    return report


class _Campaign:
    def __init__(self, solver: Solver, timeout: float | None) -> None:
        self.solver, self.timeout, self.start = solver, timeout, time.monotonic()

    def seconds_for_game(self) -> float:
        if self.timeout is None:
            return SECONDS_PER_GAME
        if (left := self.timeout - (time.monotonic() - self.start)) <= 0:
            raise TimeLimitError(f"the time limit of {self.timeout} s was reached in a campaign")
        return min(left, SECONDS_PER_GAME)

    def test(self, spec: Spec, crosschecks: bool = True) -> Finding | None:
        self.seconds_for_game()
        try:
            answer = self.solver(spec)
        except Exception as error:
            return Finding(0, "crash", spec, f"the solver raises {error!r}", error)
        if answer is None:
            raise _Skipped
        claim: object = answer.realizable if isinstance(answer, Solution) else answer
        if claim not in (False, True):
            return Finding(0, "crash", spec, f"the solver returns {claim!r}, which is no verdict")
        try:
            if claim == solve(spec, timeout=self.seconds_for_game()).realizable:
                return None
            if crosschecks:
                crosscheck(spec, timeout=self.seconds_for_game())
        except (TooLargeError, TimeLimitError):
            self.seconds_for_game()
            raise _Skipped from None
        truth = "unrealizable" if claim else "realizable"
        detail = f"the game is {truth}, but the solver says {claim}"
        return Finding(0, "wrong-verdict", spec, detail)

    def shrunk(self, finding: Finding) -> Finding:
        candidates, tried = smaller_specs(finding.spec), set[str]()
        while candidates and len(tried) < SHRINK_TESTS:
            spec = candidates.pop(0)
            if str(spec) in tried:
                continue
            tried.add(str(spec))
            try:
                smaller = self.test(spec, crosschecks=False)
            except _Skipped:
                continue
            if smaller and (smaller.kind, type(smaller.error)) == (
                finding.kind,
                type(finding.error),
            ):
                finding, candidates = smaller, smaller_specs(spec)
        if finding.kind == "wrong-verdict":
            with contextlib.suppress(TooLargeError, TimeLimitError):
                crosscheck(finding.spec, timeout=SECONDS_PER_GAME)
        return finding
