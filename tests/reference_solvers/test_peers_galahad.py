"""Our subproblem solvers against GALAHAD's, which run in a child process since they bind theirs to one core."""

from itertools import product

import numpy as np
import pytest
from exact_cases import CASES, exact_case

from reference_solvers.numerics.vectors import Vector, norm
from verify.audit.adapters import ADAPTERS
from verify.audit.child import Child
from verify.audit.inputs import Inputs
from verify.audit.problems import SUBPROBLEMS
from verify.audit.promise import Promise
from verify.commands import cli

pytest.importorskip("galahad", reason="needs the peers extra: make peers")


@pytest.fixture(scope="module", params=["galahad-trs", "galahad-rqs"])
def peer(request):
    """The name of the subproblem, and a function from a problem to GALAHAD's step or None."""
    adapter = ADAPTERS[request.param]
    with Child(adapter.target) as child:
        yield adapter.subproblem, lambda problem: child.call(problem, 60).step


@pytest.mark.parametrize("case", CASES)
def test_the_minimisers_agree(peer, case):
    subproblem, solve = peer
    answered = 0
    for n, seed in product([2, 3, 5, 8, 16, 40], range(5)):
        g, H, size = exact_case(subproblem, case, n, seed)
        problem = SUBPROBLEMS[subproblem](g.tolist(), H.tolist(), size)
        if step := solve(problem):
            answered += 1
            ours, theirs = problem.best, Vector(step)
            assert abs(problem.decrease(theirs) / ours.model_value + 1) < 1e-9
            if case != "hard":  # which has two minimisers
                assert norm(theirs - ours.step) < 1e-8 * norm(ours.step)
    # TRS gives up on most exact hard cases, and says so in its status.
    assert answered >= (3 if (subproblem, case) == ("trust-region", "hard") else 30)


def test_on_the_audits_inputs_galahad_never_does_better_and_mostly_as_well(peer):
    subproblem, solve = peer
    inputs = Inputs(SUBPROBLEMS[subproblem], Promise(gradient="nonzero", max_dimension=8), np.random.default_rng(0))
    shares = []
    for problem in (inputs.draw() for _ in range(300)):
        step = Vector(solve(problem) or [0] * len(problem.g))
        allowed = step / (1 + problem.overshoot(norm(step)))
        shares.append(problem.decrease(allowed) / -problem.best.model_value)
    assert not any(share > 1 + 1e-15 for share in shares)
    assert sum(share > 1 - 1e-6 for share in shares) >= 270


def test_the_audit_runs_trs_by_its_short_name(capsys):
    assert cli.main(["audit", "trust-region", "galahad-trs", "--inputs", "200", "--max-dimension", "4"]) == 1
    assert "galahad_trs fell short of the optimal decrease" in capsys.readouterr().out
