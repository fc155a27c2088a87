"""The algorithms on CUTEst problems: each reaches a stationary point, and no step breaks a constant-free invariant."""

from itertools import islice

import pytest
from cutest import Cutest
from mpmath import mp, mpf

from reference_solvers.arc.algorithm import ArcParameters, arc
from reference_solvers.cocarc.algorithm import cocarc, cocarc_s_step
from reference_solvers.trace.algorithm import CONTRACTION, EXPANSION, TraceParameters, trace
from verify import reaches

UNCONSTRAINED = (
    *("ALLINITU", "BARD", "BEALE", "BOX3", "BRKMCC", "BROYDN3DLS", "CLIFF", "CUBE", "DENSCHNA", "DENSCHNB"),
    *("DENSCHNC", "DENSCHND", "DENSCHNE", "DENSCHNF", "ENGVAL2", "EXPFIT", "FREUROTH", "HAIRY", "HELIX", "HIMMELBG"),
    *("HIMMELBH", "JENSMP", "KOWOSB", "ROSENBR", "S308", "SISSER", "ZANGWIL2"),
)
BOUNDED = (
    *("ALLINIT", "BOX2", "BQP1VAR", "BRANIN", "CAMEL6", "EG1", "EGGCRATEB", "ELATVIDUB", "EXP2B", "HATFLDA", "HATFLDB"),
    *("HIMMELP1", "HS1", "HS2", "HS3", "HS3MOD", "HS38", "HS4", "HS45", "HS5", "JUDGEB", "MDHOLE", "PSPDOC"),
    *("SIM2BQP", "SIMBQP"),
)
TOLERANCE = 1e-5  # much less, and the decrease in f would drown in float64's rounding
MOST_ITERATIONS = 300

ARC = ArcParameters(sigma_0=mpf(1), eta_1=0.1, eta_2=0.9, gamma_1=2, gamma_2=4, gamma_3=0.25)
TRACE = TraceParameters(
    eta=1e-4, gamma_C=0.5, gamma_E=2, gamma_lambda=2, sigma_low=1e-3, sigma_high=1e3, sigma_0=1, radius_0=1, cap_0=10
)


def until_stationary(f, iterations):
    for iteration in islice(iterations, MOST_ITERATIONS):
        yield iteration
        if f.projected_gradient_norm(iteration.next_point.x) <= TOLERANCE:
            return
    pytest.fail("no stationary point was reached")


def assert_regularisation_rules(it):
    if it.successful:
        assert reaches(it.point.f - it.next_point.f, ARC.eta_1 * it.step.decrease) and it.step.decrease > 0
    else:
        assert it.next_point is it.point and it.next_sigma >= ARC.gamma_1 * it.sigma


@pytest.mark.parametrize("name", UNCONSTRAINED)
def test_arc(name):
    f = Cutest(name)
    for it in until_stationary(f, arc(f, f.start, ARC)):
        assert_regularisation_rules(it)
        step, g, sigma = it.step, it.step.g_norm, it.sigma
        assert reaches(step.decrease, g / (6 * mp.sqrt(2)) * min(g / (1 + step.B_norm), mp.sqrt(g / sigma) / 2))
        assert reaches(step.decrease, sigma * step.norm**3 / 6)
        assert reaches(3 / sigma * max(step.B_norm, mp.sqrt(sigma * g)), step.norm)


@pytest.mark.parametrize("name", UNCONSTRAINED)
def test_trace(name):
    f = Cutest(name)
    for it in until_stationary(f, trace(f, f.start, TRACE)):
        step, following = it.step, it.next.step
        assert reaches(step.radius, step.norm) and reaches(it.cap, step.radius)
        assert it.next.cap >= it.cap and it.next.sigma >= it.sigma
        assert reaches(step.decrease, step.g_norm / 2 * min(step.radius, step.g_norm / step.H_norm))
        if it.successful:
            assert reaches(it.point.f - it.next_point.f, TRACE.eta * step.norm**3)
        elif it.kind == CONTRACTION:
            assert following.radius < step.radius and reaches(following.multiplier, step.multiplier)
        else:
            assert following.radius > step.radius and it.next.kind != EXPANSION


@pytest.mark.parametrize("name", (*BOUNDED, "DENSCHNE", "HELIX", "ROSENBR"))
def test_cocarc(name):
    f = Cutest(name)
    for it in until_stationary(f, cocarc(f, f.start, ARC, f.box, cocarc_s_step(0.1))):
        assert_regularisation_rules(it)
        assert all(low <= x <= high for low, x, high in zip(f.problem.xl, map(float, it.trial.x), f.problem.xu))
        cauchy = it.step.cauchy
        assert reaches(it.step.decrease, cauchy.decrease, cauchy.size)
        assert reaches(cauchy.decrease, -cauchy.gs * cauchy.search.kappa_ubs, cauchy.size)
