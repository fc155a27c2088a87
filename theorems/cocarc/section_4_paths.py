"""Section 4.2.2, Lemmas 4.4–4.6: the model falls by a multiple of σ‖s‖³ along a descent path."""

from theorems.arc.instances.steps import OneStep
from theorems.cocarc.instances.paths import ASCENT, OnePath, OneSegment, descent_paths, last_segments, short_steps
from theorems.cocarc.notation import *
from theorems.cocarc.symbol_values import its
from verify.proof import sqrt

SHORT_STEP: dict[str, Any] = {"given": short_steps, "seen_as": OneStep}
stops_short = all_of(k < N, sigma > 0, model_slope(s, s) <= 0)  # (4.26)
is_convex_along = s @ (B @ s) >= 0


@theorem("Lemma 4.4", equation="4.28", regimes=["convex", "concave"], **SHORT_STEP)
def decrease_on_one_segment() -> Checks:
    r"""Under (4.26), if $\langle g_k, s_k\rangle \le 0$ or $\langle s_k, B_ks_k\rangle \ge 0$, then the model falls by
    at least $\frac16\sigma_k\|s_k\|^3$."""
    assume(stops_short & ((g @ s <= 0) | is_convex_along))
    yield from (when(is_convex_along, regime("convex")), when(~is_convex_along, regime("concave")))
    yield at_least(decrease, sigma * norm(s) ** 3, constant=Fraction(1, 6))


@theorem("Remark convex steps descend", equation="4.30", **SHORT_STEP)
def convex_steps_descend() -> Checks:
    r"""Under (4.26), if $\langle s_k, B_ks_k\rangle \ge 0$, then $\langle g_k, s_k\rangle \le 0$."""
    assume(stops_short & is_convex_along)
    yield at_most(g @ s, 0)


start = VectorTerm.variable(r"s_\circ", tries=its("segment.start.s"))
end = VectorTerm.variable(r"s_\bullet", tries=its("segment.end.s"))
kappa = Scalar.variable(r"\kappa", tries=its("segment.kappa"))
LAST_SEGMENT: dict[str, Any] = {"given": last_segments, "seen_as": OneSegment, "regimes": [ASCENT]}


def falls_across(constant: Scalar) -> Checks:
    assume(all_of(k < N, sigma > 0, kappa > 0, kappa <= 1))
    assume((-model_change(start) >= kappa * sigma * norm(start) ** 3) & descends(start, end))
    yield at_least(-model_change(end), kappa * sigma * norm(end) ** 3, constant=constant)


@theorem("Lemma 4.5", equation="4.36", form="sharpened", **LAST_SEGMENT)
def decrease_after_another_segment_sharpened() -> Checks:
    r"""$\kappa_{lm} \approx 0.0141$ can be $(1 + \sqrt6)^{-2} \approx 0.0840$."""
    yield from falls_across(1 / (1 + sqrt(6)) ** 2)


@theorem(
    "Lemma 4.5",
    equation="4.36",
    assuming=[ROOT],
    reading=r"In the line after (4.41), the first $Bs_\circ$ is read as $Bs_\bullet$.",
    effort=3,
    **LAST_SEGMENT,
)
def decrease_after_another_segment() -> Checks:
    r"""Let the model fall by $\kappa\sigma_k\|s_\circ\|^3$ at $s_\circ$, for a $\kappa \in (0, 1]$, and let
    (4.33)–(4.35) hold. Then it falls by at least $\kappa_{lm}\kappa\sigma_k\|s_\bullet\|^3$ at $s_\bullet$, where
    $\kappa_{lm} = \alpha_*^3$."""
    yield from falls_across(kappa_lm)


def the_root(draw: Draw) -> Real:
    """The number α*, from Cardano's formula."""
    return value_of(alpha_star, None)


@theorem("Lemma 4.5", equation="alpha", assuming=[ROOT], given=the_root)
def the_printed_numbers_are_right() -> Checks:
    r"""The bounds (4.38) and (4.44) agree at the one real root of $7\alpha^3 + 3\alpha^2 + 3\alpha = 1$. To four places
    it is $\alpha_* = 0.2418$, and $\kappa_{lm} = \alpha_*^3 = 0.0141$."""
    yield equal(kappa_lm, (1 - alpha_star**3) / 6 - (alpha_star + alpha_star**2) / 2)
    yield that((2 * abs(10**4 * alpha_star - 2418) < 1) & (2 * abs(10**4 * kappa_lm - 141) < 1))


ANY_PATH: dict[str, Any] = {"given": descent_paths, "seen_as": OnePath}
PATHS = ["one segment", "several segments", ASCENT]


@theorem("Lemma 4.6", equation="4.45", assuming=[AS8, ROOT], regimes=PATHS, effort=0.2, **ANY_PATH)
def decrease_along_a_path() -> Checks:
    r"""Under AS8, (4.25) holds: the model falls by at least $\kappa_{red}\sigma_k\|s_k\|^3$, with
    $\kappa_{red} = \frac16\kappa_{lm}^{\bar\ell - 1}$."""
    assume((k < N) & (sigma > 0))
    yield that(kappa_red > 0, "the sign of κ_red")
    yield at_least(decrease, kappa_red * sigma * norm(s) ** 3, constant=1)


@theorem(
    "Lemma 4.6",
    equation="4.45",
    form="sharpened",
    assuming=[AS8],
    regimes=[ASCENT],
    note=(
        r"By the first line of (4.43), a segment on which $\|s\|$ grows by $\delta$ lowers the model by at least "
        r"$\frac16\sigma\delta^3$. These growths add up to $\|s_k\|$ or more."
    ),
    **ANY_PATH,
)
def decrease_along_a_path_sharpened() -> Checks:
    r"""$\kappa_{red}$ can be $1/(6\bar\ell^2)$, so it need not fall exponentially with the number of segments."""
    assume((k < N) & (sigma > 0))
    yield at_least(decrease, sigma * norm(s) ** 3 / (6 * ell_bar**2), constant=1)
