"""Section 4.2.2, Lemmas 4.4–4.6: the model falls by a multiple of σ‖s‖³ along a descent path."""

from fractions import Fraction

from reference_solvers.arc.model import CubicStep
from theorems.cocarc import premises
from theorems.cocarc.constants import alpha_star, kappa_red
from theorems.cocarc.instances.paths import ASCENT, Path, Segment, descent_paths, last_segments, short_steps
from verify import (
    Checks,
    Draw,
    Real,
    assume,
    at_least,
    at_most,
    claim,
    definition,
    equal,
    fact,
    greater,
    hypothesis,
    reaches,
    regime,
    sqrt,
    that,
)


@hypothesis("(4.26)")
def stops_short(step: CubicStep) -> Checks:
    r"""$\langle\nabla m(x^+), s\rangle = \langle g, s\rangle + \langle s, Bs\rangle + \sigma\|s\|^3 \le 0$."""
    yield at_most(step.gs + step.sBs + step.sigma * step.norm**3, 0, scale=step.size)


def is_convex_along(step: CubicStep) -> bool:
    return reaches(step.sBs, 0, step.size)


@claim(
    "Lemma 4.4",
    equation="4.28",
    given=short_steps,
    regimes=["convex", "concave"],
    proof=[premises.signs, premises.model, stops_short],
)
def decrease_on_one_segment(step: CubicStep) -> Checks:
    r"""Under (4.26), if $\langle g_k, s_k\rangle \le 0$ or $\langle s_k, B_ks_k\rangle \ge 0$, then the model falls by
    at least $\frac16\sigma_k\|s_k\|^3$."""
    assume(reaches(0, step.gs, step.size) or is_convex_along(step))
    yield regime("convex" if is_convex_along(step) else "concave")
    yield at_least(step.decrease, step.sigma * step.norm**3, constant=Fraction(1, 6), scale=step.size)


@claim("Remark convex steps descend", equation="4.30", given=short_steps, proof=[premises.signs, stops_short])
def convex_steps_descend(step: CubicStep) -> Checks:
    r"""Under (4.26), if $\langle s_k, B_ks_k\rangle \ge 0$, then $\langle g_k, s_k\rangle \le 0$."""
    assume(is_convex_along(step))
    yield at_most(step.gs, 0, scale=step.size)


@definition("the model (2.2), at both ends")
def model_at_both_ends(segment: Segment) -> Checks:
    r"""$m(x + s) - f = \langle g, s\rangle + \frac12\langle s, Bs\rangle + \frac13\sigma\|s\|^3$, with $\sigma > 0$."""
    yield greater(segment.sigma, 0)
    for s in (segment.start, segment.end):
        yield at_least(s.norm, 0)
        yield equal(-s.decrease, s.gs + s.sBs / 2 + segment.sigma * s.norm**3 / 3, scale=segment.size)


@hypothesis("(4.32) and (4.33)")
def both_ends_are_low(segment: Segment) -> Checks:
    r"""$m(x_\bullet) \le m(x_\circ) \le f - \kappa\sigma\|s_\circ\|^3$, with $0 < \kappa \le 1$."""
    start, kappa = segment.start, segment.kappa
    yield from (
        greater(kappa, 0),
        at_most(kappa, 1),
        at_least(segment.end.decrease, start.decrease, scale=segment.size),
    )
    yield at_least(start.decrease, kappa * segment.sigma * start.norm**3, scale=segment.size)


@hypothesis("(4.34) and (4.35)")
def both_slopes_descend(segment: Segment) -> Checks:
    r"""$\langle g + Bs + \sigma\|s\|s, s_\bullet - s_\circ\rangle \le 0$ at $s = s_\circ$ and at $s = s_\bullet$."""
    a, b, cross, cross_B = segment.start, segment.end, segment.cross, segment.cross_B
    yield at_most(b.gs - a.gs + cross_B - a.sBs + segment.sigma * a.norm * (cross - a.norm**2), 0, scale=segment.size)
    yield at_most(b.gs - a.gs + b.sBs - cross_B + segment.sigma * b.norm * (b.norm**2 - cross), 0, scale=segment.size)


@fact("Cauchy–Schwarz")
def cross_product_is_bounded(segment: Segment) -> Checks:
    r"""$|\langle s_\circ, s_\bullet\rangle| \le \|s_\circ\|\|s_\bullet\|$."""
    yield at_most(abs(segment.cross), segment.start.norm * segment.end.norm)


SEGMENT = [model_at_both_ends, both_ends_are_low, both_slopes_descend, cross_product_is_bounded]


def falls_across(segment: Segment, constant: Real) -> Checks:
    cube = segment.kappa * segment.sigma * segment.end.norm**3
    yield at_least(segment.end.decrease, cube, constant=constant, scale=segment.size)


@claim("Lemma 4.5", equation="4.36", form="sharpened", given=last_segments, regimes=[ASCENT], proof=SEGMENT)
def decrease_after_another_segment_sharpened(segment: Segment) -> Checks:
    r"""$\kappa_{lm} \approx 0.0141$ can be $(1 + \sqrt6)^{-2} \approx 0.0840$."""
    yield from falls_across(segment, 1 / (1 + sqrt(6)) ** 2)


@definition("α*, after (4.44)")
def alpha_is_the_root(segment: Segment) -> Checks:
    r"""$7\alpha_*^3 + 3\alpha_*^2 + 3\alpha_* = 1$."""
    alpha = segment.alpha_star
    yield equal(7 * alpha**3 + 3 * alpha**2 + 3 * alpha, 1)


@claim(
    "Lemma 4.5",
    equation="4.36",
    given=last_segments,
    regimes=[ASCENT],
    proof=[model_at_both_ends, both_ends_are_low, alpha_is_the_root, decrease_after_another_segment_sharpened],
    reading=r"In the line after (4.41), the first $Bs_\circ$ is read as $Bs_\bullet$.",
    effort=3,
)
def decrease_after_another_segment(segment: Segment) -> Checks:
    r"""Let the model fall by $\kappa\sigma_k\|s_\circ\|^3$ at $s_\circ$, for a $\kappa \in (0, 1]$, and let
    (4.33)–(4.35) hold. Then it falls by at least $\kappa_{lm}\kappa\sigma_k\|s_\bullet\|^3$ at $s_\bullet$, where
    $\kappa_{lm} = \alpha_*^3$."""
    yield from falls_across(segment, segment.alpha_star**3)


def the_root(draw: Draw) -> Real:
    """The number α*, from Cardano's formula."""
    return alpha_star()


@claim("Lemma 4.5", equation="alpha", given=the_root)
def the_printed_numbers_are_right(alpha: Real) -> Checks:
    r"""The bounds (4.38) and (4.44) agree at the one real root of $7\alpha^3 + 3\alpha^2 + 3\alpha = 1$. To four places
    it is $\alpha_* = 0.2418$, and $\kappa_{lm} = \alpha_*^3 = 0.0141$."""
    yield equal(7 * alpha**3 + 3 * alpha**2 + 3 * alpha, 1)
    yield that(6**2 < 4 * 21 * 3, "the derivative 21α² + 6α + 3 has no zero")
    yield equal(alpha**3, (1 - alpha**3) / 6 - (alpha + alpha**2) / 2)
    yield that(round(alpha * 10**4) == 2418 and round(alpha**3 * 10**4) == 141)


PATHS = ["one segment", "several segments", ASCENT]


def falls_along(path: Path, constant: Real | Fraction) -> Checks:
    step = path.corners[-1]
    yield at_least(step.decrease, constant * step.sigma * step.norm**3, constant=1, scale=step.size)


@claim("Lemma 4.6", equation="4.45", given=descent_paths, uses=["Lemma 4.4", "Lemma 4.5"], regimes=PATHS, effort=0.2)
def decrease_along_a_path(path: Path) -> Checks:
    r"""Under AS8, (4.25) holds: the model falls by at least $\kappa_{red}\sigma_k\|s_k\|^3$, with
    $\kappa_{red} = \frac16\kappa_{lm}^{\bar\ell - 1}$."""
    yield from falls_along(path, kappa_red(len(path.corners)))


@claim(
    "Lemma 4.6",
    equation="4.45",
    form="sharpened",
    given=descent_paths,
    regimes=[ASCENT],
    note=(
        r"By the first line of (4.43), a segment on which $\|s\|$ grows by $\delta$ lowers the model by at least "
        r"$\frac16\sigma\delta^3$. These growths add up to $\|s_k\|$ or more. Lemma 4.4 covers one segment."
    ),
)
def decrease_along_a_path_sharpened(path: Path) -> Checks:
    r"""$\kappa_{red}$ can be $1/(6\bar\ell^2)$, so it need not fall exponentially with the number of segments."""
    assume(len(path.corners) > 1)
    yield from falls_along(path, Fraction(1, 6 * len(path.corners) ** 2))
