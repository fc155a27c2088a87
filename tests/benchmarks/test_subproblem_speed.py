"""One round solves each case once. conftest.py prints the ratios."""

from importlib.util import find_spec

import pytest
import textbook
from exact_cases import CASES, exact_case
from mpmath import mp

import reference_solvers
from verify.audit import adapters
from verify.audit.adapters import ADAPTERS

SUBPROBLEMS = {"trust-region": "trust_region_step", "cubic": "cubic_step"}
MIX = [(n, 50) for n in (4, 8, 16)]
GROWTH = [(32, 50), (80, 50), (8, 100), (8, 200), (8, 500), (80, 500)]
PEERS = ("scipy-exact", "galahad-trs", "galahad-rqs")


def measure(benchmark, solver, solve, subproblem, n, digits, cases=CASES, convert=lambda problem: problem):
    """The steps of the last round."""
    benchmark.group = f"{subproblem}, n = {n}, {digits} digits"
    benchmark.extra_info.update(solver=solver, subproblem=subproblem, n=n, digits=digits, solves=len(cases))
    with mp.workdps(digits):
        problems = [convert(exact_case(subproblem, case, n)) for case in cases]
        return benchmark(lambda: [solve(*problem) for problem in problems])


def assert_same_minimum(steps, subproblem, n, digits, tolerance):
    """A solver is timed only on problems that it solves."""
    with mp.workdps(digits):
        for step, case in zip(steps, CASES):
            g, H, size = exact_case(subproblem, case, n)
            best = getattr(reference_solvers, SUBPROBLEMS[subproblem])(g, H, size).model_value
            s = mp.matrix(list(step))
            penalty = size * mp.norm(s) ** 3 / 3 if subproblem == "cubic" else 0
            assert abs((mp.fdot(g, s) + mp.fdot(s, mp.matrix(H) * s) / 2 + penalty) / best - 1) < tolerance


def as_mpf(problem):
    """Entries that fill all the digits. The rounding turns the hard case into a nearly hard one."""
    g, H, size = problem
    return [a * mp.pi for a in g], [[a * mp.pi for a in row] for row in H], size


@pytest.mark.parametrize(("n", "digits"), MIX + GROWTH)
@pytest.mark.parametrize("subproblem", SUBPROBLEMS)
def test_ours(benchmark, subproblem, n, digits):
    solutions = measure(benchmark, "ours", getattr(reference_solvers, SUBPROBLEMS[subproblem]), subproblem, n, digits)
    assert [solution.case for solution in solutions] == [
        "easy",
        "easy" if subproblem == "cubic" else "interior",
        "hard",
    ]


@pytest.mark.parametrize(("n", "digits"), MIX)
@pytest.mark.parametrize("subproblem", SUBPROBLEMS)
def test_ours_on_mpf(benchmark, subproblem, n, digits):
    solve = getattr(reference_solvers, SUBPROBLEMS[subproblem])
    solutions = measure(benchmark, "ours on mpf", solve, subproblem, n, digits, convert=as_mpf)
    assert all(solution.certificate.gap < -1e-49 * solution.model_value for solution in solutions)


@pytest.mark.parametrize(("n", "digits"), [*MIX, (8, 500)])
@pytest.mark.parametrize("subproblem", SUBPROBLEMS)
def test_textbook(benchmark, subproblem, n, digits):
    steps = measure(benchmark, "textbook", getattr(textbook, SUBPROBLEMS[subproblem]), subproblem, n, digits)
    assert_same_minimum(steps, subproblem, n, digits, mp.mpf(10) ** (5 - digits))


@pytest.mark.parametrize("n", [4, 8, 16, 32, 80])
@pytest.mark.parametrize("name", PEERS)
def test_float64(benchmark, name, n):
    adapter = ADAPTERS[name]
    if not find_spec(adapter.package):
        pytest.skip("needs the peers extra: make peers")
    cases = CASES[:2] if name == "galahad-trs" else CASES  # it gives up on these hard cases
    steps = measure(benchmark, adapter.package, getattr(adapters, adapter.function), adapter.subproblem, n, 50, cases)
    assert_same_minimum(steps, adapter.subproblem, n, 50, 0.25 if name == "scipy-exact" else 1e-9)
