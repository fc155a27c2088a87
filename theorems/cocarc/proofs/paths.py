"""Lemmas 4.4–4.6: the model falls by a multiple of σ‖s‖³ along a descent path."""

from theorems.cocarc import section_4_paths as claims
from theorems.cocarc.notation import *
from theorems.cocarc.section_4_paths import end, kappa, start
from verify.proof import sqrt


@proof_of(claims.decrease_on_one_segment, claims.convex_steps_descend)
def _(goal: Formula) -> Theorem:
    return have(goal, unfold(decrease))


growth_in_length = maximum(norm(end) - norm(start), 0)


@lemma(
    implies(
        (sigma > 0) & descends(start, end), 6 * (model_change(start) - model_change(end)) >= sigma * growth_in_length**3
    )
)
def a_segment_gains(goal: Formula) -> Theorem:
    a, b, fall, cross = (
        norm(start),
        norm(end),
        named("D", model_change(start) - model_change(end)),
        named("c", start @ end),
    )
    reasons = GIVEN, unfold(fall, cross)
    eq_4_43 = have((fall >= 0) & (6 * fall >= sigma * (b**3 - a**3 - 3 * (b - a) * cross)), reasons, label="(4.43)")
    acute = have(cross <= a * b, cauchy_schwarz(start, end), unfold(cross))
    return have(goal, have(6 * fall >= sigma * growth_in_length**3, eq_4_43, acute), unfold(fall))


@lemma(all_of(10**5 * alpha_star > 24180, 10**5 * alpha_star < 24185, kappa_lm > 0, 60 * kappa_lm < 1))
def root_is_enclosed(goal: Formula) -> Theorem:
    return have(goal, ROOT, unfold(kappa_lm))


@proof_of(claims.the_printed_numbers_are_right)
def _(goal: Formula) -> Theorem:
    return have(goal, ROOT, unfold(kappa_lm))


off, weight = Scalar.variable("p"), Scalar.variable("q")


@lemma(implies(weight >= 0, off**2 * weight >= 0))
def a_square_times_a_weight(goal: Formula) -> Theorem:
    return have(goal)


@proof_of(claims.decrease_after_another_segment_sharpened)
def _(goal: Formula) -> Theorem:
    """a³ + δ³/6 is least, for a given a + δ, where δ = √6 a."""
    a, delta = norm(start), named(r"\delta", growth_in_length)
    fall, best = named("D", -model_change(end)), named("C", 1 / (1 + sqrt(6)) ** 2)
    root = named("r", sqrt(6))
    six = have((root > 0) & (root**2 == 6), unfold(root))
    miss, factor = delta - root * a, (2 + root) * a * root + (2 * root + 1) * delta
    nonnegative = have(factor >= 0, have(root > 0, six), have(delta >= 0, unfold(delta)))
    slack = have(miss**2 * factor >= 0, at(a_square_times_a_weight, {off: miss, weight: factor}), nonnegative)
    general = root**2 * (a + delta) ** 3 <= (1 + root) ** 2 * (root**2 * a**3 + delta**3)
    cubic = have(general.replaced({root**2: 6}), have(general, slack), six, substitution(*sides(root**2 == 6), general))
    inverse = have((best > 0) & (best * (1 + root) ** 2 == 1), unfold(best, root))
    split = chain(
        best * norm(end) ** 3,
        ("≤", best * (a + delta) ** 3, have(norm(end) <= a + delta, unfold(delta)), have(best > 0, inverse)),
        ("≤", best * (1 + root) ** 2 * (a**3 + delta**3 / 6), cubic, have(best > 0, inverse)),
        ("=", a**3 + delta**3 / 6, inverse),
    )
    gained = have(6 * fall >= 6 * kappa * sigma * a**3 + sigma * delta**3, a_segment_gains, unfold(fall, delta))
    return have(goal, have(fall >= best * kappa * sigma * norm(end) ** 3, gained, split), unfold(fall, best))


@proof_of(claims.decrease_after_another_segment)
def _(goal: Formula) -> Theorem:
    best = 1 / (1 + sqrt(6)) ** 2
    reasons = claims.decrease_after_another_segment_sharpened, GIVEN
    sharp = have(-model_change(end) >= best * (kappa * sigma * norm(end) ** 3), reasons)
    facts = have(60 * kappa_lm < 1, root_is_enclosed), kappa > 0, sigma > 0
    cubes = have((kappa_lm - best) * (kappa * sigma * norm(end) ** 3) <= 0, facts)
    return have(goal, sharp, cubes)


corner_decrease = named(r"\Delta^m", -model_change(corner))
keeps_pace = all_of(corner_decrease >= 0, 6 * i**2 * corner_decrease >= sigma * norm(corner) ** 3)


@lemma(implies(all_of(k < N, sigma > 0, i < ell, keeps_pace), keeps_pace.replaced({i: i + 1})))
def each_corner_keeps_pace(goal: Formula) -> Theorem:
    """Hölder's inequality: (i·μ + δ)³ ≤ (i + 1)²(i·μ³ + δ³), where μ is the mean growth so far."""
    following, after = corner.replaced({i: i + 1}), corner_decrease.replaced({i: i + 1})
    segment = {start: corner, end: following}
    delta, mean = (
        named(r"\delta", growth_in_length.replaced(segment)),
        named(r"\mu", if_else(i > 0, norm(corner) / i, 0)),
    )
    descent = have(descends(corner, following), AS8)
    reasons = at(a_segment_gains, segment), descent, unfold(after, corner_decrease, delta), sigma > 0
    gains = have(6 * (after - corner_decrease) >= sigma * delta**3, reasons)
    facts = unfold(mean), GIVEN
    averaged = have(all_of(mean >= 0, norm(corner) == i * mean, 6 * corner_decrease >= sigma * i * mean**3), facts)
    grown = have(all_of(mean >= 0, delta >= 0, norm(following) <= i * mean + delta), unfold(delta), averaged)
    signs = have((mean >= 0) & (delta >= 0), grown)
    square = have(i * (mean - delta) ** 2 * ((2 * i + 1) * mean + (i + 2) * delta) >= 0, signs)
    cubes = named("Q", i * mean**3 + delta**3)
    bounds = have(norm(following) ** 3 <= (i * mean + delta) ** 3, grown), square, unfold(cubes)
    hoelder = have(norm(following) ** 3 <= (i + 1) ** 2 * cubes, bounds)
    summed = have(6 * after >= sigma * cubes, gains, averaged, unfold(cubes))
    return have(goal, hoelder, summed, sigma > 0)


@lemma(implies((j < N) & (sigma[j] > 0), keeps_pace[j].replaced({i: ell[j]})))
def the_path_keeps_pace(goal: Formula) -> Theorem:
    """The induction runs over k, so the iteration is called j here."""
    first, level = corner[j].replaced({i: 0}), corner_decrease[j].replaced({i: 0})
    still = have(norm(first) == 0, at(AS8, j))
    base = [still, have(level == 0, still, unfold(level), cauchy_schwarz(g[j], first), curvature(B[j], first))]
    step = [at(each_corner_keeps_pace, {k: j, i: k}), sigma[j] > 0]
    return have(goal, at(by_induction(keeps_pace.replaced({k: j, i: k}), base=base, step=step, upto=ell[j]), ell[j]))


@lemma(implies(k < N, (ell_bar >= 1) & (ell <= ell_bar)))
def segments_are_few(goal: Formula) -> Theorem:
    return have(goal, whole(ell, 0))


@proof_of(claims.decrease_along_a_path_sharpened)
def _(goal: Formula) -> Theorem:
    last, level = corner.replaced({i: ell}), corner_decrease.replaced({i: ell})
    ends = have(last == s, AS8)
    same = have((level == decrease) & (norm(last) == norm(s)), ends, unfold(level, decrease))
    reasons = at(the_path_keeps_pace, {j: k}), same, GIVEN
    paced = have((decrease >= 0) & (6 * ell**2 * decrease >= sigma * norm(s) ** 3), reasons)
    return have(goal, paced)


@lemma(implies(ell_bar >= 1, (kappa_red > 0) & (6 * ell_bar**2 * kappa_red <= 1)))
def kappa_red_is_smaller(goal: Formula) -> Theorem:
    """log ℓ² ≤ 2(ℓ − 1), and log κ_lm ≤ −2."""
    exponent, square = (ell_bar - 1) * log(kappa_lm), ell_bar * ell_bar
    cubed = (
        substitution(kappa_lm, alpha_star**3, log(kappa_lm)),
        log_of_product(alpha_star**2, alpha_star),
        log_of_product(alpha_star, alpha_star),
    )
    steep = have(log(kappa_lm) <= -2, cubed, log_bounds(alpha_star), unfold(kappa_lm), root_is_enclosed)
    logs = (
        log_of_product(square, exp(exponent)),
        log_of_product(ell_bar, ell_bar),
        log_bounds(ell_bar),
        exponential(exponent),
    )
    negative = have(log(square * exp(exponent)) <= 0, logs, steep)
    is_a_power = (6 * kappa_red == exp(exponent)) & (exp(exponent) > 0)
    unfolded = have(is_a_power, unfold(kappa_red), exponential(exponent), root_is_enclosed)
    return have(goal, negative, log_bounds(square * exp(exponent)), unfolded)


@proof_of(claims.decrease_along_a_path)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.decrease_along_a_path_sharpened, kappa_red_is_smaller, segments_are_few)
