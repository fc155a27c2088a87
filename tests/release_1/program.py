"""A user's file written against release 1. It touches every public name, and never changes."""

from fractions import Fraction
from types import SimpleNamespace

from reference_solvers import Certificate, CertificationError, Solution, cubic_step, trust_region_step
from theorems.strategies import (
    arc_runs,
    arc_s_runs,
    cauchy_steps,
    cocarc_runs,
    convex_set,
    cubic_models,
    dimension,
    iterations,
    objective,
    point_in,
    quadratic,
    start,
    subspace_steps,
    trace_runs,
    trust_region_steps,
)
from verify import (
    Checks,
    Draw,
    Finding,
    Paper,
    Rate,
    Real,
    applied_to,
    assume,
    at_least,
    at_most,
    ceil,
    claim,
    definition,
    equal,
    exceeds,
    fact,
    floor,
    greater,
    hypothesis,
    less,
    reaches,
    regime,
    side_check,
    sqrt,
    that,
    tied,
)
from verify.faults import Fault

PAPER = Paper("mine", "Title", "Short", "Authors", "Citation", "doi", "draft", ["Lemma 1"], ["A note."])
FINDING = Finding("wrong constant", "Too small.", "It is 2.", True, ["mine/means"], "", "None.")
FAULT = Fault("doubled", SimpleNamespace(f=abs), "f", lambda f: f, harmless="It changes nothing.")


def has(subject, names):
    return all(hasattr(subject, name) for name in names.split())


def pairs(draw: Draw):
    return SimpleNamespace(a=draw.scale("a"), b=draw.scale("b", "1/100", 100))


def everything(draw: Draw):
    inner = draw.under("inner")
    drawn = [draw.real("x", -1, Fraction(1, 3)), draw.share("t", "1e-2"), draw.integer("n", 1, 5), draw.flag("flag")]
    drawn += [draw.choice("word", ["a", "b"]), draw.choice("value", {"one": 1}), draw.profile()]
    return SimpleNamespace(drawn=drawn, v=inner.vector("v", 3, 0, 1), work=1, describe=lambda: {"drawn": drawn})


@claim(
    "Lemma 1",
    given=everything,
    equation="1.1",
    form="variant",
    uses=["Means", "arc/Lemma 4.2"],
    regimes={"any": 2},
    reading="As typed.",
    note="A note.",
    finite_horizon=True,
    effort=0.5,
)
def every_check(p) -> Checks:
    """Every kind of check, about $x$."""
    x: Real = p.drawn[0]
    assume(reaches(x, -1) and not exceeds(x, 2, scale=1))
    yield regime("any")
    yield at_most(x, 1, constant=2, scale=1, label="above")
    yield side_check(at_least(x, "-1.5"))
    yield less(floor(x), ceil(x) + 0.5)
    yield greater(sqrt(x + 2), Fraction(1, 2))
    yield equal(x + x, 2 * x, scale=1, label="twice")
    yield that(tied(x, x), "tie")
    first, *rest = p.v
    yield that(isinstance(p.v, tuple) and p.v == (first, *rest) and p.v[1:] == tuple(rest) and p.v[-1] == rest[1])
    yield that(len(p.v) == 3 and first in p.v and len({p.v, tuple(p.v)}) == 1 and sorted(p.v)[0] == min(p.v))


@claim("Rate", given=lambda draw: 1)
def a_rate(_):
    rate = Rate("halving", [Fraction(1, 2), Fraction(1, 4)], [2, 4], 1, [4, 8])
    yield rate
    yield equal(rate.exponent, 1)


@hypothesis("a is positive")
def a_positive(p):
    yield greater(p.a, 0)


@fact("b is positive")
def b_positive(p):
    yield greater(p.b, 0)


@claim("Means", given=pairs, proof=[a_positive, b_positive])
def means(p):
    yield at_most(sqrt(p.a * p.b), p.a + p.b, constant=Fraction(1, 2))


@claim("False means", given=pairs, finding=FINDING)
def false_means(p):
    yield at_most(sqrt(p.a * p.b), p.a + p.b, constant=Fraction(1, 4))


@definition("the model")
def model(step):
    yield equal(-step.decrease, step.gs + step.sBs / 2 + step.sigma * step.norm**3 / 3, scale=step.size)


@hypothesis("a subspace minimiser")
def minimiser(step):
    yield equal(step.gs + step.sBs + step.sigma * step.norm**3, 0, scale=step.size)
    yield at_least(step.sigma * step.norm**3, -step.sBs, scale=step.size)


@claim("Decrease", given=subspace_steps, proof=[model, minimiser])
def decrease(step):
    yield at_least(step.decrease, step.sigma * step.norm**3, constant=Fraction(1, 6), scale=step.size)


@claim("Each decrease", given=arc_s_runs, each=iterations, proof=applied_to(lambda run, it: it.step, decrease))
def each_decrease(run, it):
    yield at_least(it.step.decrease, it.step.sigma * it.step.norm**3 / 6, scale=it.step.size)


@claim("Models", given=cubic_models)
def models(m):
    yield that(has(m, "sigma g_norm B_norm") and len(m.g) == len(m.B) == len(m.B[0]))


@claim("Steps", given=cauchy_steps)
def steps(step):
    yield that(has(step, "s norm gs sBs decrease gradient_norm sigma g_norm B_norm model cauchy"))


@claim("ARC", given=arc_runs, each=iterations, regimes=["unsuccessful"])
def arc(run, it):
    yield that(has(run, "parameters function points kappa_H kappa_B L C"))
    yield that(has(it, "k point trial step rho successful next_sigma"))


@claim("COCARC", given=cocarc_runs, each=iterations)
def cocarc(run, it):
    yield that(has(run, "region chis") and has(it.step, "chi") and has(it, "next_chi"))


@claim("Trust region", given=trust_region_steps)
def trust_region(step):
    yield that(has(step, "s norm radius multiplier decrease gs sHs g_norm H_norm leftmost hard"))


@claim("TRACE", given=trace_runs, each=iterations)
def trace(run, it):
    yield that(has(run, "parameters function g_Lip H_Lip sigma_max"))
    yield that(has(it, "k point trial step sigma cap kind rho successful contraction next"))


def parts(draw):
    n = dimension(draw)
    f, region = objective(draw, n), convex_set(draw, n)
    return quadratic(draw.under("q"), n), f, start(draw, f), region, point_in(draw.under("p"), region)


@claim("Parts", given=parts)
def solvers_and_parts(instance):
    (g, H), f, x0, region, x = instance
    for solution in (trust_region_step(g, H, radius=1), cubic_step(list(g), H, sigma="1/2", digits=60)):
        assert isinstance(solution, Solution) and isinstance(solution.certificate, Certificate)
        assert has(solution, "step multiplier case") and has(solution.certificate, "residual gap shift")
        yield at_most(solution.model_value, 0)
    yield at_least(f.value(tuple(x0)), f.f_low, scale=1)
    yield that(len(f.gradient(tuple(x0))) == len(f.hessian(tuple(x0))) == len(region.project(tuple(x))))
    yield that(region.contains(tuple(x)) and issubclass(CertificationError, ArithmeticError))


def zero_step(g, H, size):
    return 0 * g
