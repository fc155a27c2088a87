from itertools import islice, pairwise

import pytest
from helpers import instances
from mpmath import mp

from reference_solvers.arc.algorithm import ArcParameters, arc, arc_g2_step, arc_s_step
from reference_solvers.arc.borderline_steps import barely_cauchy, barely_terminated
from reference_solvers.arc.model import CubicModel, cauchy_point, krylov_minimiser, subspace_minimiser, tc_s
from reference_solvers.numerics.matrices import (
    diagonal,
    orthonormalize,
)
from reference_solvers.numerics.scalars import compare
from reference_solvers.numerics.vectors import Vector
from reference_solvers.objectives.curves import Parabola, Wave
from reference_solvers.objectives.functions import Separable
from reference_solvers.objectives.piecewise import Piecewise
from theorems.arc.instances.runs import arc_runs, arc_s_runs, arc_s_runs_from_hilltops


def parameters(sigma_0=1, gamma_1=2):
    return ArcParameters(mp.mpf(sigma_0), mp.mpf("0.1"), mp.mpf("0.9"), mp.mpf(gamma_1), mp.mpf(4), mp.one)


@pytest.fixture
def model():
    return CubicModel(Vector([1, 2, 1, 1]), diagonal([1, 2, 3, 4]), mp.one)


def test_cauchy_point_minimises_along_the_gradient(model):
    assert compare(cauchy_point(model).decrease, subspace_minimiser(model, [model.g]).decrease) == 0


def test_krylov_subspaces_grow_only_until_the_condition_holds(model):
    loose, strict = (krylov_minimiser(model, tc_s(kappa)) for kappa in (0.1, 1e-20))
    assert 1 < len(loose.basis) < len(strict.basis) == 4 and tc_s(0.1)(loose)
    B_g = model.B @ model.g
    assert len(orthonormalize([model.g, B_g], loose.basis[:2])) == 2


def test_steps_that_barely_qualify(model):
    direction, cauchy = Vector([1, -1, 0, 0]), cauchy_point(model)
    assert compare(barely_cauchy(model, direction).decrease, cauchy.decrease) == 0
    step = barely_terminated(model, tc_s(0.2), direction)
    assert tc_s(0.2)(step) and not tc_s(0.1)(step) and step.decrease >= cauchy.decrease


def test_unsuccessful_iterations_worked_by_hand():
    run = arc(Separable((Parabola(mp.one),)), (1,), parameters(1 / 64, 4), cauchy_point, lambda k, p: diagonal([0]))
    steps = [(it.step.s[0], it.successful) for it in islice(run, 4)]
    assert steps == [(-8, False), (-4, False), (-2, False), (-1, True)]


@pytest.mark.parametrize("step", [arc_s_step, arc_g2_step])
def test_second_order_variants_leave_a_saddle_and_converge(step):
    double_well = Piecewise.from_curvatures([0, 1], [-1, 2])
    f = Separable((double_well, Wave(mp.one)))
    iterations = list(islice(arc(f, (0, 0), parameters(), step(mp.mpf(0.5))), 100))
    assert iterations[0].point.g_norm == 0 and iterations[0].step.hard
    assert all(b.point.f <= a.point.f for a, b in pairwise(iterations))
    assert len(iterations) < 100 and iterations[-1].next_point.g_norm < 1e-10


def test_parameters_out_of_range_are_refused():
    with pytest.raises(ValueError, match="gamma_1"):
        parameters(gamma_1=1)


def ordered(*values):
    return all(compare(a, b) <= 0 for a, b in pairwise(values))


@pytest.mark.parametrize("source", [arc_runs, arc_s_runs, arc_s_runs_from_hilltops])
def test_drawn_runs_follow_algorithm_2_1(source):
    for instance in instances(source, 40):
        run = instance.subject(50)
        p = run.parameters
        for it in run.iterations:
            assert compare(it.step.decrease, it.step.cauchy.decrease, it.step.size) >= 0
            assert run.function.f_low <= it.next_point.f + 1e-40 * it.point.size and it.next_point.f <= it.point.f
            growth = it.next_sigma / it.sigma
            if it.very_successful:
                assert it.rho > p.eta_2 and ordered(p.gamma_3, growth, 1) and it.next_sigma >= p.sigma_min
            elif it.successful:
                assert p.eta_1 - 1e-12 <= it.rho <= p.eta_2 + 1e-12 and ordered(1, growth, p.gamma_1)
            else:
                assert it.rho < p.eta_1 and ordered(p.gamma_1, growth, p.gamma_2)
        assert all(b.point is a.next_point and b.sigma == a.next_sigma for a, b in pairwise(run.iterations))


@pytest.mark.parametrize("sigma", [100, 101, 107, 113])
def test_a_run_ends_where_the_models_terms_cancel_to_rounding(sigma):
    """At g = 0 the Cauchy decrease is 0, and so is that of a step which barely matches it. f = 0 gives no scale."""
    run = arc(
        Separable((Parabola(mp.mpf(2)),)),
        Vector([0]),
        parameters(sigma),
        lambda model: barely_cauchy(model, Vector([-1])),
        lambda k, point: diagonal([-1]),
    )
    assert next(run, None) is None
