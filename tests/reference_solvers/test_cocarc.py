from itertools import islice, pairwise

import pytest
from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, arc
from reference_solvers.arc.model import CubicModel, cauchy_point
from reference_solvers.cocarc.algorithm import classify, cocarc, cocarc_s_step, generalized_cauchy_step
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.cocarc.model import CauchySearch, Subproblem, ends_the_arc, is_long_enough
from reference_solvers.cocarc.paths import PathTooLong, accurate_step
from reference_solvers.numerics.matrices import (
    diagonal,
    zeros,
)
from reference_solvers.numerics.vectors import Vector, norm
from reference_solvers.objectives.curves import Parabola, Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.sets.convex_sets import Ball, Box, whole_space
from reference_solvers.sets.polyhedra import Simplex

PARAMETERS = ArcParameters(mp.one, mp.mpf(1) / 8, mp.mpf(7) / 8, mp.mpf(2), mp.mpf(4), mp.mpf(1) / 2)
BOWL = Separable((Parabola(mp.one), Parabola(mp.mpf(2))))


def subproblem(region, g, curvatures, t_0=1):
    g = Vector(g)
    model = CubicModel(g, diagonal(curvatures), mp.one)
    return Subproblem(Linearisation(region, zeros(len(g)), g), model, CauchySearch(first_t=lambda model: t_0))


@pytest.mark.parametrize(("t_0", "trials"), [(1 / 4, [1 / 4, 1 / 2, 1]), (8, [8, 4, 2, 1])])
def test_the_search_doubles_and_bisects_worked_by_hand(t_0, trials):
    # On −t + t³/3, (2.4) and (2.5) hold for 0.3 ≤ t² ≤ 2.7.
    problem = subproblem(whole_space(1), [-1], [0], t_0)
    assert [t for t, _ in problem.trials] == trials and is_long_enough(problem.cauchy)


def test_the_search_stops_where_the_arc_ends():
    step = subproblem(Box([0], [0.25]), [-1], [0]).cauchy
    assert step.s == (0.25,) and ends_the_arc(step) and not is_long_enough(step)


def test_without_constraints_it_takes_the_steps_of_arc():
    f = Separable((Wave(mp.one), Parabola(mp.mpf(3))))
    ours, theirs = cocarc(f, (1, 1), PARAMETERS, whole_space(2)), arc(f, (1, 1), PARAMETERS, cauchy_point)
    distances = [norm(a.trial.x - b.trial.x) for a, b in islice(zip(ours, theirs), 8)]
    assert len(distances) == 8 and max(distances) < 1e-40


@pytest.mark.parametrize("step", [generalized_cauchy_step, cocarc_s_step(0.1)])
@pytest.mark.parametrize(
    ("region", "x0", "solution"),
    [(Box([1, -5], [9, 5]), (7, 3), (1, 0)), (Simplex(2, 3), (0, 3), (2, 1)), (Ball([3, 0], 1), (3, 1), (2, 0))],
)
def test_it_converges_to_the_constrained_minimiser(step, region, x0, solution):
    run = list(islice(cocarc(BOWL, x0, PARAMETERS, region, step), 500))
    assert all(region.contains(it.trial.x) for it in run) and len(run) < 500
    assert run[-1].next_chi < 1e-10 and norm(run[-1].next_point.x - solution) < 1e-5


def test_a_tolerance_ends_the_run_at_the_first_iterate_that_meets_it():
    run = list(cocarc(BOWL, (7, 3), PARAMETERS, whole_space(2), epsilon=0.01))
    assert run[-1].next_chi <= 0.01 < min(it.step.chi for it in run)


def test_the_inner_path_descends_to_a_critical_point_of_the_model():
    problem = subproblem(Box([-1, -1, -2], [1, 0.5, 2]), [0.5, -0.1, 1], [4, -3, 1])
    step = accurate_step(problem, 0, 50)
    assert len(step.path) > 2 and step.model_site.chi < 1e-38 and step.decrease >= problem.cauchy.decrease
    for a, b in pairwise(step.path):
        d = b.s - a.s
        assert max(a.decrease - b.decrease, a.gradient @ d, b.gradient @ d) < 1e-38
    with pytest.raises(PathTooLong):
        accurate_step(problem, 0, 1)


def test_a_ratio_of_exactly_eta_2_is_very_successful():
    assert [classify(mp.mpf(a), mp.mpf(8), 0, PARAMETERS) for a in (7, 1, 0)] == [
        "very successful",
        "successful",
        "unsuccessful",
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: next(cocarc(BOWL, (5, 0), PARAMETERS, Simplex(2))), "x0 must be a point of the set"),
        (lambda: next(cocarc(BOWL, (1,), PARAMETERS, Simplex(2))), "2 dimensions"),
        (lambda: cocarc_s_step(1), "kappa_stop"),
        (lambda: CauchySearch(kappa_epp=0.5), "kappa_epp"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("slope", [f"1e-{digits}" for digits in range(12, 22)])
def test_a_short_step_far_from_the_origin_does_not_pass_the_minimiser(slope):
    g = Vector([slope])
    site = Linearisation(whole_space(1), Vector([mp.pi]), g)
    step = accurate_step(Subproblem(site, CubicModel(g, diagonal([3]), mp.one), CauchySearch()), mp.mpf(1) / 2, 5)
    assert step.gradient @ step.s <= 1000 * mp.eps * abs(step.gs)
