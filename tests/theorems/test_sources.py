import pytest
from helpers import check, instances

from reference_solvers.numerics.vectors import Vector, eigenvalues, norm
from theorems.arc_convex.instances.runs import convex_runs
from theorems.short_step.instances.runs import short_step_runs
from theorems.strategies import (
    arc_runs,
    cocarc_runs,
    convex_functions,
    dimension,
    objective,
    positive_definite_matrices,
    start,
    strongly_convex_functions,
    trace_runs,
)
from verify import at_least, at_most, claim, equal, greater


def drawn(source, count=120):
    return [instance.subject(50) for instance in instances(source, count)]


def fails_to_commute(f):
    A, B = (f.hessian(Vector([1 / (i + first) for i in range(f.dimension)])) for first in (0.3, -2.1))
    return norm(A @ B - B @ A) > 1e-30 * norm(A) * norm(B)


@pytest.mark.parametrize(
    ("source", "part"),
    [
        *((source, lambda run: run.function) for source in (arc_runs, convex_runs, cocarc_runs, trace_runs)),
        (short_step_runs, lambda run: run.problem.objective),
        (short_step_runs, lambda run: run.problem.constraints[-1].function),
    ],
)
def test_every_paper_meets_hessians_that_do_not_commute(source, part):
    functions = [f for f in map(part, drawn(source)) if f.dimension > 1]
    assert 0.05 < sum(map(fails_to_commute, functions)) / len(functions) < 0.5


def segments(draw):
    f = objective(draw, dimension(draw, least=2, most=4))
    return f, start(draw.under("x"), f), start(draw.under("y"), f)


def test_a_drawn_coupled_objective_attains_f_low_and_keeps_to_its_constants():
    coupled = [(f, x, y) for f, x, y in drawn(segments, 160) if f.is_coupled]
    assert len(coupled) > 15
    for f, x, y in coupled:
        best = f.from_coordinates(Vector(getattr(curve, "minimiser", 0) for curve in f.curves[: f.dimension]))
        assert abs(f.value(best) - f.f_low) <= 1e-35 * (1 + abs(f.f_low))
        assert norm(f.gradient(x) - f.gradient(y)) <= f.gradient_lipschitz * norm(x - y) + 1e-35
        assert norm(f.hessian(x) - f.hessian(y)) <= f.hessian_lipschitz * norm(x - y) + 1e-35


@pytest.mark.parametrize("source", [convex_functions, strongly_convex_functions])
def test_convex_functions_keep_to_their_constants(source):
    @claim("Constants", given=source)
    def constants(p):
        """The gap to a tangent lies between two parabolas, and the minimum is attained."""
        at, s = p.f.at(p.x), p.y - p.x
        gap, size = p.f.value(p.y) - at.f - at.g @ s, at.size + abs(p.f.value(p.y))
        yield at_least(gap, p.mu * (s @ s) / 2, scale=size)
        yield at_most(gap, p.L * (s @ s) / 2, scale=size)
        yield from (equal(p.f.value(p.minimiser), p.minimum), equal(norm(p.f.gradient(p.minimiser)), 0))

    assert check(constants)["verdict"] == "holds"


@pytest.mark.parametrize(("source", "verdict"), [(convex_functions, "refuted"), (strongly_convex_functions, "holds")])
def test_only_strongly_convex_functions_always_have_a_modulus(source, verdict):
    @claim("Modulus", given=source)
    def modulus(p):
        """μ > 0."""
        yield greater(p.mu, 0)

    assert check(modulus)["verdict"] == verdict


def test_a_claim_that_forgets_the_minimum_is_refuted():
    @claim("Gap", given=strongly_convex_functions)
    def gap(p):
        """f(x) ≤ L‖x − x*‖²/2."""
        yield at_most(p.f.value(p.x), p.L * norm(p.x - p.minimiser) ** 2 / 2)

    assert check(gap)["verdict"] == "refuted"


def test_positive_definite_matrices():
    cases = drawn(positive_definite_matrices)
    for p in cases:
        assert p.A == p.A.T and 0 < p.mu == eigenvalues(p.A)[0] and norm(p.A) == p.L
        assert len(p.x) == len(p.y) == len(p.A) and any(p.x) and any(p.y)
    assert max(p.L / p.mu for p in cases) > 1e8 and any(len(p.A) > 1 and p.A[0][1] for p in cases)
