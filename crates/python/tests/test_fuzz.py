"""A Python function as the solver under test."""

import pytest

import sepgrk


@pytest.mark.parametrize("kind", ["separated", "gr1", "emerson-lei", "plant", "ltl"])
def test_a_right_solver_passes(kind):
    def solver(spec):
        return sepgrk.solve(sepgrk.Spec.parse(spec.export("sgrk")), engine="symbolic").realizable

    report = sepgrk.fuzz(solver, cases=10, kind=kind, max_variables=2)
    assert report.passed and report.tested == 10


def test_wrong_verdicts_and_crashes_are_shrunk():
    def solver(spec):
        if len(spec.inputs) > 2:
            raise OverflowError
        return sepgrk.solve(spec).realizable or len(spec.outputs) > 0

    report = sepgrk.fuzz(solver, cases=40, seed=7, shrink_first=1)
    found = {finding.kind: finding for finding in report.findings}
    assert len(report.failures) > len(report.findings) == 2
    assert isinstance(found["crash"].error, OverflowError) and len(found["crash"].spec.inputs) == 3
    wrong = found["wrong-verdict"]
    assert len(wrong.spec.outputs) == 1 and not sepgrk.crosscheck(wrong.spec)
    assert (wrong.seed, wrong.kind) in report.failures


def test_a_solver_without_verdicts_does_not_pass():
    assert not sepgrk.fuzz(lambda spec: None, cases=3)
    report = sepgrk.fuzz(lambda spec: "Unrealizable", cases=3, shrink_first=0)
    assert report.failures == [(0, "crash"), (1, "crash"), (2, "crash")]


def test_a_campaign_can_be_stopped():
    def interrupted(spec):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sepgrk.fuzz(interrupted)
    with pytest.raises(sepgrk.TimeLimitError):
        sepgrk.fuzz(sepgrk.solve, cases=10**9, timeout=0.2)
