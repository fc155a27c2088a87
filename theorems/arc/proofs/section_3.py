"""The Cauchy condition gives the order ε⁻²."""

from theorems.arc import section_3_cauchy as claims
from theorems.arc.algorithm import alpha
from theorems.arc.notation import *
from theorems.arc.proofs.section_2 import few_gains, partition, sigma_is_positive, weights
from theorems.arc.proofs.weights import log_gamma_1_is_positive
from theorems.arc.section_2_counting import sigma_bar
from theorems.arc.section_3_cauchy import not_yet_critical, reach, unit, weight

length = Scalar.variable(r"\ell")


@lemma(
    implies(
        all_of(k < N, norm(g) > 0, length >= 0),
        decrease >= length * norm(g) - norm(B) * length**2 / 2 - sigma * length**3 / 3,
    )
)
def beats_any_steepest_step(goal: Formula) -> Theorem:
    size = length / norm(g)
    trial = -size * g
    scaled = have(all_of(size >= 0, norm(trial) == length, g @ trial == -length * norm(g)))
    no_worse = have(
        decrease >= -model_change(trial), at(CAUCHY, {alpha: size}), scaled, unfold(decrease), label="(2.2)"
    )
    return have(goal, no_worse, scaled, curvature(B, trial))


@proof_of(claims.cauchy_decrease_sharpened, claims.cauchy_decrease)
def cauchy_step_gains(goal: Formula, least: Scalar = reach, *reasons: Any) -> Theorem:
    """Compare s with the step of length (2√2 − 2)r along −g, where r is `least`, the minimum in (3.3)."""
    r, share = named("r", least), 2 * sqrt(2) - 2
    short = have(all_of(r >= 0, norm(B) * r <= norm(g), 4 * sigma * r**2 <= norm(g)), unfold(r), *reasons)
    no_rise = have(decrease >= 0, at(CAUCHY, {alpha: 0}), unfold(decrease))
    along = at(beats_any_steepest_step, {length: share * r})
    sharp = have(3 * decrease >= (8 * sqrt(2) - 10) * norm(g) * r, along, short, no_rise)
    return have(goal, sharp, unfold(r))


@proof_of(claims.model_falls_unless_stationary)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.cauchy_decrease)


@proof_of(claims.step_is_short)
def _(goal: Formula) -> Theorem:
    quadratic = have(s @ (B @ s) >= -kappa_B * norm(s) ** 2, curvature(B, s), AM_1)
    balance = sigma * norm(s) ** 3 / 3 <= norm(g) * norm(s) + kappa_B * norm(s) ** 2 / 2
    balanced = have(balance, at(CAUCHY, {alpha: 0}), cauchy_schwarz(g, s), quadratic)
    return have(goal, balanced)


@lemma(each_iteration(implies(X.contains(x + s), f(x + s) <= f(x) + g @ s + kappa_H * norm(s) ** 2 / 2)))
def taylor_bound(goal: Formula) -> Theorem:
    return have(goal, library.taylor(AF_4, x, s))


@lemma(each_iteration(implies(weight > HEAVY * unit, very_successful)))
def heavy_weight_succeeds(goal: Formula) -> Theorem:
    """Unlike (3.9), keep the cubic term: then the model's error is at most κ³/(6σ²), however long the step is."""
    kappa, error = named(r"\kappa", kappa_H + kappa_B), named("e", f(x + s) - f(x) + decrease)
    radius, w = named("r", sqrt(norm(g) / sigma)), named("w", weight)
    signs = have(all_of(kappa > 0, norm(B) <= kappa, sigma > 0), AF_4, AM_1, sigma_is_positive, unfold(kappa))
    margin = have((1 - eta_2) * w > HEAVY * kappa, GIVEN, unfold(w, kappa), RANGES)
    dominant = have(w > HEAVY * kappa, margin, RANGES, signs)
    roots = have(all_of(w == sigma * radius, norm(g) == w * radius, radius > 0), unfold(w, radius), signs, dominant)
    quadratic = have(s @ (B @ s) >= -kappa_B * norm(s) ** 2, curvature(B, s), AM_1)
    cubic = error <= kappa * norm(s) ** 2 / 2 - sigma * norm(s) ** 3 / 3
    eq_3_9 = have(cubic, taylor_bound, AF_4_REJECTED, quadratic, unfold(decrease, error, kappa), label="(3.9)")
    peak = have((sigma * norm(s) - kappa) ** 2 * (2 * sigma * norm(s) + kappa) >= 0, signs)
    eq_3_10 = have(6 * sigma**2 * error <= kappa**3, eq_3_9, peak, label="(3.10)")
    along, share = at(beats_any_steepest_step, {length: 5 * radius / 9}), Fraction(309, 1000)
    gain = have(decrease >= share * w * radius**2, along, roots, dominant, signs)
    eq_3_11 = have(sigma**2 * decrease >= share * w**3, gain, roots, label="(3.11)")
    squared = have((HEAVY * kappa) ** 2 < w**2, dominant, signs)
    cubed = have(kappa**3 < 6 * share * (1 - eta_2) * w**3, margin, squared, signs)
    eq_3_12 = have(error < (1 - eta_2) * decrease, eq_3_10, eq_3_11, cubed, have(eta_2 < 1, RANGES), label="(3.12)")
    return have(goal, eq_3_12, unfold(rho, error), MODEL_FALLS)


@lemma(unit > 0)
def unit_is_positive(goal: Formula) -> Theorem:
    return have(goal, AF_4, AM_1, RANGES)


@proof_of(claims.heavy_weight_is_very_successful, claims.heavy_weight_is_very_successful_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, heavy_weight_succeeds, unit_is_positive)


@lemma((kappa_HB == 108 * sqrt(2) * unit) & (kappa_HB > 0))
def threshold(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa_HB), RANGES, unit_is_positive)


@proof_of(claims.heavy_weight_does_not_grow)
def _(goal: Formula) -> Theorem:
    return have(goal, claims.heavy_weight_is_very_successful, threshold, NEXT_SIGMA)


@lemma(each_iteration(implies(sigma * norm(g) > LIGHTER * kappa_HB**2, sigma[k + 1] <= sigma)))
def heavy_weight_stays(goal: Formula) -> Theorem:
    squared = have(LIGHTER * kappa_HB**2 == (HEAVY * unit) ** 2, threshold)
    heavy = have(weight > HEAVY * unit, squared, GIVEN)
    return have(goal, heavy, heavy_weight_succeeds, NEXT_SIGMA)


sigma_max = named(r"\sigma_{\max}", maximum(sigma[0], LIGHTER * gamma_2 * kappa_HB**2 / epsilon), "(3.13), sharpened")


@lemma(implies(all_of(j <= N, epsilon > 0, not_yet_critical, k <= j), sigma <= sigma_max))
def sigma_is_bounded(goal: Formula) -> Theorem:
    """Lemma 3.3, and one iteration further."""
    steep, positive = at(not_yet_critical, {i: k}), epsilon > 0
    with supposing(k < j):
        stays = implies(sigma * epsilon > LIGHTER * kappa_HB**2, sigma[k + 1] <= sigma)
        eq_3_14 = have(stays, heavy_weight_stays, steep, sigma_is_positive, label="(3.14)")
    step = [unfold(sigma_max), eq_3_14, weights.grow_slowly, positive, RANGES]
    return have(goal, by_induction(goal, base=[unfold(sigma_max)], step=step, upto=j))


@proof_of(claims.weight_is_bounded, claims.weight_is_bounded_sharpened)
def _(goal: Formula) -> Theorem:
    earlier = have(not_yet_critical.replaced({j: k}), GIVEN)
    return have(goal, at(sigma_is_bounded, {j: k}), earlier, GIVEN, unfold(sigma_max), RANGES)


level, scale, SHARE = Scalar.variable("u"), Scalar.variable("M"), Fraction(663, 1000)


def gain_of_a_light_weight(margin: Fraction | int, size: Fraction | int, share: Fraction) -> Any:
    """A lemma for σu ≤ M² and margin · ‖B‖ ≤ M. It compares s with the step of length size · u/M along −g."""
    is_light = all_of(level >= 0, level <= norm(g), sigma * level <= scale**2, margin * norm(B) <= scale, scale > 0)

    @lemma(implies((k < N) & is_light, scale * decrease >= share * level**2))
    def steepest_step_gains(goal: Formula) -> Theorem:
        r = named("r", level / scale)
        sized = have((r >= 0) & (level == r * scale), unfold(r))
        short = have((sigma * r**2 <= level) & (margin * norm(B) * r <= level), sized)
        along, no_rise = at(beats_any_steepest_step, {length: size * r}), at(CAUCHY, {alpha: 0})
        reasons = along, have(decrease >= 0, no_rise, unfold(decrease)), short, have(r >= 0, sized)
        return have(goal, have(decrease >= share * level * r, reasons, level <= norm(g)), sized, scale > 0)

    return steepest_step_gains


light_weight_gains = gain_of_a_light_weight(152, 1, SHARE)
borderline_weight_gains = gain_of_a_light_weight(HEAVY, Fraction(5, 9), Fraction(3, 10))


root_sigma = named(r"\varsigma", maximum(sqrt(sigma[0]), kappa_HB * sqrt(gamma_2)))


@lemma(all_of(root_sigma >= 152 * (1 + kappa_B), root_sigma > 0, alpha_C > 0, 12 * sqrt(2) * root_sigma * alpha_C == 1))
def alpha_C_is_positive(goal: Formula) -> Theorem:
    """The term 1 + κ_B of (3.16) is never the larger."""
    signs = have((kappa_H >= 1) & (kappa_B >= 0))
    large = have(kappa_HB >= 152 * (1 + kappa_B), threshold, signs, RANGES)
    larger = have(root_sigma >= 152 * (1 + kappa_B), large, unfold(root_sigma), RANGES)
    return have(goal, unfold(alpha_C, root_sigma), larger, signs)


@proof_of(claims.each_step_gains_epsilon_squared, claims.each_step_gains_epsilon_squared_sharpened)
def _(goal: Formula) -> Theorem:
    above = have(all_of(norm(g) > epsilon, epsilon > 0, epsilon <= 1, sigma > 0), at(GIVEN, {i: k}), sigma_is_positive)
    largest = maximum(sigma[0], gamma_2 * kappa_HB**2)
    squared = have(root_sigma**2 >= largest, unfold(root_sigma), have(kappa_HB > 0, threshold))
    bounded = have(sigma <= sigma_max, sigma_is_bounded, GIVEN)
    light = have(sigma * epsilon <= root_sigma**2, bounded, unfold(sigma_max), squared, above, RANGES)
    reasons = at(light_weight_gains, {level: epsilon, scale: root_sigma}), light, above, AM_1, alpha_C_is_positive
    gain = have(root_sigma * decrease >= SHARE * epsilon**2, reasons)
    return have(goal, gain, alpha_C_is_positive, label="(3.20)")


@lemma(
    implies(all_of(j <= N, epsilon > 0, epsilon <= 1, not_yet_critical), GAIN * successes[j] * epsilon**2 <= kappa_C_s)
)
def few_successes(goal: Formula) -> Theorem:
    gains = claims.each_step_gains_epsilon_squared_sharpened, GIVEN
    few = few_gains(successes, GAIN * alpha_C * epsilon**2, gains, upto=j)
    return have(goal, at(few, j), unfold(kappa_C_s), have(alpha_C > 0, alpha_C_is_positive), label="(3.21)")


@proof_of(claims.successful_iterations_of_arc, claims.successful_iterations_of_arc_sharpened)
def _(goal: Formula) -> Theorem:
    return have(goal, few_successes)


@lemma(all_of(kappa_HB_sharp**2 == LIGHTER * kappa_HB**2, kappa_HB_sharp > HEAVY * kappa_B, kappa_B >= 0))
def sharp_threshold(goal: Formula) -> Theorem:
    signs = have((kappa_H >= 1) & (kappa_B >= 0), AF_4, AM_1)
    return have(goal, have(kappa_HB_sharp == HEAVY * unit, unfold(kappa_HB_sharp), RANGES), threshold, signs, RANGES)


@proof_of(claims.successful_iterations_with_the_sharp_threshold)
def _(goal: Formula) -> Theorem:
    M, tolerance = named("M", claims.heaviest), have((epsilon > 0) & (epsilon <= 1))
    large = have((M > 0) & (HEAVY * kappa_B <= M), unfold(M), sharp_threshold, RANGES)
    squared = have(maximum(sigma[0], gamma_2 * LIGHTER * kappa_HB**2) <= M**2, unfold(M), sharp_threshold, RANGES)
    with supposing(k < j):
        bounded = have(sigma <= sigma_max, sigma_is_bounded, GIVEN)
        light = have(sigma * epsilon <= M**2, bounded, unfold(sigma_max), squared, tolerance)
        reasons = at(borderline_weight_gains, {level: epsilon, scale: M}), light, at(GIVEN, {i: k}), AM_1, large
        gain = have(decrease >= 3 * epsilon**2 / (10 * M), reasons)
    few = few_gains(successes, 3 * epsilon**2 / (10 * M), gain, upto=j)
    return have(goal, at(few, j), unfold(M), tolerance, RANGES)


@proof_of(claims.all_iterations_of_arc, claims.all_iterations_of_arc_sharpened)
def _(goal: Formula) -> Theorem:
    span, price = named("R", sigma_max / sigma[0]), named("P", -log(gamma_3) / log(gamma_1))
    tolerance = have((epsilon > 0) & (epsilon <= 1))
    limits = (span > 0) & (GAIN * (span - 1) * epsilon**2 <= maximum(1, gamma_2 * kappa_HB**2 / sigma[0]))
    spans = have(limits, unfold(span, sigma_max), RANGES, tolerance)
    climb = have(
        GAIN * log(span) * epsilon**2 <= kappa_C_u * log(gamma_1),
        spans,
        unfold(kappa_C_u),
        log_bounds(span),
        log_gamma_1_is_positive,
    )
    few = (
        at(weights.few_failures, {k: j, sigma_bar: sigma_max}),
        at(sigma_is_bounded, j),
        substitution(sigma_max / sigma[0], span, log(sigma_max / sigma[0])),
    )
    counted = have(
        (failures[j] - price * successes[j]) * log(gamma_1) <= log(span),
        few,
        GIVEN,
        unfold(span, price),
        log_gamma_1_is_positive,
    )
    eq_3_22 = have(
        GAIN * (failures[j] - price * successes[j]) * epsilon**2 <= kappa_C_u,
        counted,
        climb,
        log_gamma_1_is_positive,
        label="(3.22)",
    )
    priced = have(
        (price >= 0) & (kappa_C == (1 + price) * kappa_C_s + kappa_C_u),
        unfold(price, kappa_C),
        log_bounds(gamma_3),
        SHRINKS_SLOWLY,
        log_gamma_1_is_positive,
    )
    total = have(GAIN * j * epsilon**2 <= kappa_C, eq_3_22, priced, few_successes, GIVEN, at(partition, j))
    return have(goal, total)
