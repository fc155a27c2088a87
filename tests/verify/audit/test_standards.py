"""What is drawn, and how it is judged. The solvers run in this process, as their behaviour is not under test."""

from dataclasses import replace
from functools import cache

import audited_solvers
import numpy as np
import pytest

from verify.audit import adapters
from verify.audit.inputs import Inputs
from verify.audit.judge import judge
from verify.audit.paths import own_point
from verify.audit.problems import Cubic, TrustRegion
from verify.audit.process import Reply, Solver
from verify.audit.promise import METHODS, Promise
from verify.audit.search import Audit


class InProcess(Solver):
    def __init__(self, name):
        self.solver = getattr(audited_solvers, name, None) or getattr(adapters, name)

    def call(self, problem, seconds):
        with np.errstate(all="ignore"):
            return Reply(step=self.solver(*map(np.array, problem.arguments.values())).tolist())


@cache
def survey(name, method="exact", count=60, seed=0, max_dimension=8, **terms):
    promise = replace(METHODS[method], max_dimension=max_dimension, **terms)
    subproblem = Cubic if name.startswith(("cubic", "wrong_weight")) else TrustRegion
    return Audit(InProcess(name), promise, 5).survey(subproblem, count, seed)


@pytest.mark.parametrize("name", ["trust_region", "cubic"])
def test_a_correct_solver_passes_with_far_less_than_the_default_tolerances(name):
    assert not survey(name, count=200, overshoot=0, cauchy=1, share=1, rounding=1e-14).counts


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("newton_on_the_secular_equation", "exact"),
        ("dogleg", "dogleg"),
        ("scipy_dogleg", "dogleg"),
        ("trust_region", "dogleg"),
        ("loose_cg", "cg"),
        ("scipy_ncg", "cg"),
    ],
)
def test_a_correct_solver_passes_as_its_method(name, method):
    assert not survey(name, method, 80, seed=1, max_dimension=16).counts


def test_rounding_may_delay_cg_that_promises_to_converge():
    seen = survey("cg", "cg", 80, min_dimension=8, max_dimension=16, krylov=1e-10)
    assert not seen.counts and seen.regimes["judged only as far as rounding allows"]


@pytest.mark.parametrize(
    ("name", "method", "kind", "terms"),
    [
        ("stops_early", "exact", "share", {}),
        ("rows_for_columns", "exact", "share", {}),
        ("drops_far_entries", "exact", "share", {"count": 5, "min_dimension": 24, "max_dimension": 24}),
        ("cubic_without_the_hard_case", "exact", "share", {}),
        ("cubic_stops_early", "exact", "share", {}),
        ("dogleg_with_an_open_interval", "dogleg", "method", {"count": 150}),
        ("dogleg_that_cuts_the_newton_step", "dogleg", "method", {}),
        ("dogleg_takes_the_far_root", "dogleg", "method", {}),
        ("steepest_descent", "cg", "method", {}),
        ("cg_that_restarts", "cg", "method", {"min_dimension": 7}),
        ("cg_that_turns_back", "cg", "method", {"min_dimension": 7}),
        ("cg_of_ten_iterations", "cg", "method", {"min_dimension": 14, "max_dimension": 14}),
        ("loose_cg", "cg", "method", {"krylov": 1e-8}),
    ],
)
def test_a_subtle_fault_is_caught(name, method, kind, terms):
    assert survey(name, method, **terms).counts[kind]


@pytest.mark.parametrize(
    ("name", "failures", "terms"),
    [
        ("too_long", {"radius"}, {"overshoot": 0.002}),
        ("too_short", {"cauchy", "share"}, {"cauchy": 0.98, "share": 0.98}),
        ("cauchy_point", {"share"}, {"share": 0}),
        ("lanczos", {"share"}, {"krylov": 1e-8}),
        ("wrong_weight", {"cauchy", "share"}, {"cauchy": 0.7, "share": 0.7}),
    ],
)
def test_a_solver_is_judged_by_its_promise(name, failures, terms):
    assert set(survey(name, count=40).counts) == failures
    assert not survey(name, count=40, **terms).counts


def test_the_krylov_promise_still_asks_for_more_than_the_cauchy_point():
    assert set(survey("cauchy_point", krylov=1e-8).counts) == {"share"}


def test_share_means_the_optimal_decrease_under_any_method():
    assert set(survey("dogleg", "dogleg", share=0.9999).counts) == {"share"}


@pytest.mark.parametrize(
    ("name", "method", "unreached"),
    [
        ("trust_region", "exact", set()),
        ("dogleg", "dogleg", {"indefinite H", "g = 0"}),
        ("cg", "cg", {"g = 0"}),
    ],
)
def test_every_regime_of_a_method_is_reached(name, method, unreached):
    seen = survey(name, method, 400, max_dimension=22)
    assert not seen.counts and {regime for regime, count in seen.regimes.items() if not count} == unreached


def test_the_search_finds_a_worse_share_than_the_draws():
    seen = survey("stops_early", count=200)
    inputs = Inputs(TrustRegion, Promise(max_dimension=8), np.random.default_rng([0, 0]))
    drawn, solver = [inputs.draw() for _ in range(seen.drawn)], InProcess("stops_early")
    losses = [judge(p, solver.call(p, 5), Promise()).loss("share") for p in drawn]
    assert seen.searched == 60 and 1 - seen.shares["share"] > 1.1 * max(losses)


@pytest.mark.parametrize("subproblem", [TrustRegion, Cubic])
def test_inputs_keep_to_the_restrictions(subproblem):
    promise = Promise(
        hessian="definite", gradient="nonzero", min_dimension=3, max_dimension=5, min_scale=0.1, max_scale=100
    )
    inputs = Inputs(subproblem, promise, np.random.default_rng(0))
    drawn = [inputs.draw() for _ in range(50)]
    for problem in drawn + [inputs.near(problem) for problem in drawn]:
        sizes = np.linalg.norm(problem.g), np.linalg.norm(problem.H, 2), problem.size
        assert 3 <= len(problem.g) <= 5 and 0.1 <= min(sizes) <= max(sizes) <= 100
        assert np.linalg.cholesky(problem.H).any() and np.transpose(problem.H).tolist() == problem.H


@pytest.mark.parametrize(
    ("method", "g", "diagonal", "radius", "ending", "step"),
    [
        ("dogleg", [3, 4], [1, 4], 1, "first leg", [-0.6, -0.8]),
        ("dogleg", [2, 2], [1, 3], (1.5**2 + (5 / 6) ** 2) ** 0.5, "second leg", [-1.5, -5 / 6]),
        ("dogleg", [3, 4], [1, 4], 4, "Newton point", [-3, -1]),
        ("dogleg", [3, 4], [-1, -4], 5, "no dogleg", [-3, -4]),
        ("cg", [1, 1], [1, 1000], 10, "converged", [-1, -0.001]),
        ("cg", [3, 4], [1, 4], 1, "boundary", [-0.6, -0.8]),
        ("cg", [1, 1], [0, 1], 13, "negative curvature", [-(165**0.5), -2]),
    ],
)
def test_the_methods_own_points(method, g, diagonal, radius, ending, step):
    point = own_point(TrustRegion(g, np.diag(diagonal).tolist(), radius), METHODS[method])
    assert point.ending == ending and list(map(float, point.step)) == pytest.approx(step, rel=1e-14)


def test_a_tiny_decrease_counts_unless_it_is_forgiven():
    problem, reply = TrustRegion([1e-30], [[1.0]], 1.0), Reply(step=[0.0])
    assert set(judge(problem, reply, Promise()).failures) == {"cauchy", "share"}
    assert not judge(problem, reply, Promise(absolute=1e-60)).failures


def test_curvature_within_rounding_of_zero_may_be_missed():
    def failures(eigenvalue):
        return judge(TrustRegion([1, 0], [[1, 0], [0, eigenvalue]], 1e8), Reply(step=[-1, 0]), Promise()).failures

    assert not failures(-1e-16) and failures(-1e-10)


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("along_the_bent_path", set()),
        ("cubic_along_the_bent_path", set()),
        ("clipped", {"cauchy"}),
        ("unbounded", {"bounds"}),
    ],
)
def test_with_bounds_a_step_is_feasible_and_beats_the_generalized_cauchy_point(name, kinds):
    seen = survey(name, count=80, bounds=True)
    assert set(seen.counts) == kinds and seen.regimes["meets more"] and seen.regimes["starts on a bound"]
