"""Lemma 3.9 to Theorem 3.14."""

from theorems.trace import section_2_algorithm as remarks, section_3_1_convergence as claims
from theorems.trace.notation import *
from theorems.trace.proofs.iterations import first_order_decrease, first_order_signs, growth_exceeds_one, invariants
from theorems.trace.proofs.iterations import iterate_stays, objective_falls, partition, ratio_test, step_23, step_24
from theorems.trace.proofs.iterations import steps_24_to_31, this_step
from theorems.trace.proofs.subproblem import a, alpha, b, c, quadratic_formula, sizes_balance, step_sizes, u
from theorems.trace.section_3_1_steps import cauchy_decrease, large_multiplier_is_not_contracted
from theorems.trace.section_3_1_steps import no_expansion_after_a_rejection, only_contractions_shrink_the_radius
from theorems.trace.section_3_1_steps import step_is_not_short
from theorems.trace.section_3_2_ratios import ratio_grows_in_a_contraction, ratio_is_large_after_a_contraction

top, spare = Scalar.variable("T"), Index.variable("q")


@lemma(each_iterate(all_of(contractions <= rejections, rejections <= contractions + 1)))
def one_expansion(goal: Formula) -> Theorem:
    first = implies((k < N) & expansion, rejections == 0)
    step = [partition, no_expansion_after_a_rejection]
    return have(goal, by_induction(goal & first, step=step, counters=[contractions, rejections]))


@lemma(each_iteration(implies(expansion, rejections == 0)))
def expansion_is_first(goal: Formula) -> Theorem:
    step = [partition, no_expansion_after_a_rejection]
    return have(goal, by_induction(implies((k < N) & expansion, rejections == 0), step=step, counters=[rejections]))


climbed = all_of(ratio >= sigma_low, ratio <= sigma, log(ratio) >= log(sigma_low) + (contractions - 1) * log(growth))


@lemma(each_iterate((contractions == 0) | climbed))
def ratio_climbs(goal: Formula) -> Theorem:
    new = ratio[k + 1]
    signs = have((sigma_low > 0) & (growth > 1), RANGES, growth_exceeds_one)
    starts = all_of(new >= sigma_low, new <= sigma[k + 1], log(new) >= log(sigma_low))
    reasons = ratio_is_large_after_a_contraction, CONTRACT, log_increases(sigma_low, new), signs
    first = have(each_iteration(implies(contraction, starts)), reasons)
    with supposing(k < N, contraction, ratio >= sigma_low):
        grows = have(new >= growth * ratio, ratio_grows_in_a_contraction, step_23)
        logs = log_increases(growth * ratio, new), log_of_product(growth, ratio)
        later = have(log(new) >= log(ratio) + log(growth), grows, logs, signs)
    step = [first, later, partition, expansion_is_first, one_expansion]
    return by_induction(goal, step=step, counters=[contractions])


@lemma(
    each_iterate(
        implies(
            all_of(contractions >= 1, top > 0, log(ratio) + spare * log(growth) <= log(top)),
            contractions - 1 + spare <= rungs(top),
        )
    )
)
def few_rungs(goal: Formula) -> Theorem:
    steps, height = contractions - 1 + spare, log(top / sigma_low)
    logs = have(steps * log(growth) <= height, ratio_climbs, log_of_product(top, sigma_low))
    return have(goal, have(steps <= height / log(growth), logs, growth_exceeds_one))


@lemma(
    each_iteration(implies(contractions >= 1, all_of(least_ratio > 0, least_ratio * delta <= lam, norm(s) == delta)))
)
def ratio_diverges(goal: Formula) -> Theorem:
    power, exponent = growth ** (contractions - 1), (contractions - 1) * log(growth)
    meaning = exponential(exponent), substitution(power, exp(exponent), log(power)), growth_exceeds_one
    logarithm, least = have((power > 0) & (log(power) == exponent), meaning), sigma_low * power
    logs = logarithm, log_of_product(sigma_low, power), log_increases(least, ratio)
    below = have((least > 0) & (least <= ratio), have(climbed, ratio_climbs), logs, RANGES)
    return have(goal, have((least_ratio > 0) & (least_ratio <= ratio), below, unfold(least_ratio)), this_step, OPTIMAL)


@proof_of(claims.radius_vanishes, claims.multiplier_diverges)
def _(goal: Formula) -> Theorem:
    sizes = (norm(g) <= (norm(H) + lam) * delta) & (lam * delta <= norm(g) + norm(H) * delta)
    known = GIVEN, ratio_diverges
    return have(goal, have(sizes & (delta > 0), known, step_sizes, OPTIMAL, this_step), known)


def few_rejections_above(level: Scalar, length: Scalar, top_ratio: Scalar, *reasons: Any) -> Theorem:
    """Lemma 3.10 at a rejected step, with its t and R for a level that the reasons put in (0, ‖g_k‖]."""
    signs, slope = first_order_signs, safe_multiplier + H_max
    between = have((level > 0) & (level <= norm(g)), *reasons)
    formula = at(quadratic_formula, {a: 2 * eta, b: slope, c: level}), unfold(length), signs, between
    solved = have((length > 0) & (2 * eta * length**2 + slope * length == level), formula)
    with supposing(contraction & (contractions >= 1)):
        small = have(lam <= safe_multiplier + 2 * eta * norm(s), large_multiplier_is_not_contracted)
        sizes = have(level <= (H_max + lam) * norm(s), step_sizes, OPTIMAL, BOUNDS, between)
        reaches = have(level <= (slope + 2 * eta * norm(s)) * norm(s), small, sizes)
        long = have(norm(s) >= length, reaches, solved, signs)
        bounded = have(ratio <= top_ratio, unfold(top_ratio), small, long, have(length > 0, solved), signs, this_step)
        logs = log_increases(ratio, top_ratio), at(few_rungs, {top: top_ratio, spare: 0})
        few = have(contractions - 1 <= rungs(top_ratio), bounded, logs, have(ratio > 0, ratio_climbs))
    few = discharge(few, contraction & (contractions >= 1))
    kinds = unfold(rejections[k + 1]), one_expansion, expansion_is_first, partition
    return have(rejections[k + 1] <= maximum(2, 3 + rungs(top_ratio)), few, kinds)


@proof_of(claims.steps_are_accepted_again_and_again)
def _(goal: Formula) -> Theorem:
    return few_rejections_above(norm(g), t_rejected, ratio_rejected, NONZERO)


@lemma(each_iterate((f(x) <= f(x[0])) & (f(x[0]) - f(x) <= gap)))
def within_the_gap(goal: Formula) -> Theorem:
    falls = by_induction(f(x) <= f(x[0]), step=[objective_falls])
    return have(goal, falls, at(BOUNDED_BELOW, {y: x}), unfold(gap))


def paid(spent: Scalar, *reasons: Any, upto: Scalar = N) -> Theorem:
    """spent ≤ f(x₀) − f_low at each k ≤ upto, if the reasons show that `spent` grows no faster than f falls."""
    summed = library.telescoping(spent, f(x), *reasons, upto=upto)
    return have(for_all(k, implies(k <= upto, spent <= gap)), summed, within_the_gap)


def gains(counted: Formula, gain: Scalar, *reasons: Any) -> Theorem:
    """f never rises, and falls by `gain` on each counted iteration. The reasons must show that such an iteration is
    accepted, with η‖s‖³ ≥ gain."""
    enough = have(each_iteration(implies(counted, accepted & (eta * norm(s) ** 3 >= gain))), *reasons)
    return have(each_iteration(f(x) - f(x[k + 1]) >= if_else(counted, gain, 0)), enough, objective_falls)


@lemma(all_of(eta > 0, gamma_E > 1, Delta[0] > 0))
def cap_signs(goal: Formula) -> Theorem:
    return have(goal)


@proof_of(claims.cap_settles)
def _(goal: Formula) -> Theorem:
    raised, length = Delta[k + 1] > Delta, named(r"[\Delta_0/\gamma_E]", Delta[0] / gamma_E)
    solved = have((length > 0) & (length * gamma_E == Delta[0]), unfold(length))
    rules = partition, ACCEPT, CONTRACT, EXPAND, invariants
    reaches = have(each_iteration(implies(raised, accepted & (gamma_E * norm(s) > Delta[0]))), rules)
    gain = eta * length**3
    spent = paid(claims.raises * gain, gains(raised, gain, reaches, solved, cap_signs))
    cleared = have(claims.raises[N] * eta * Delta[0] ** 3 <= gap * gamma_E**3, at(spent, N), solved)
    return have(goal, cleared)


@proof_of(claims.few_steps_reach_the_cap)
def _(goal: Formula) -> Theorem:
    return have(goal, at(paid(eta * claims.cubed_caps, gains(at_cap, eta * Delta**3)), N))


@proof_of(claims.steps_are_bounded)
def _(goal: Formula) -> Theorem:
    longest = (gap / eta) ** Fraction(1, 3)
    with supposing(k < N, accepted):
        spent = have(eta * norm(s) ** 3 <= gap, objective_falls, within_the_gap, at(within_the_gap, k + 1))
        short = have(gamma_E * norm(s) <= s_max, have(norm(s) <= longest, spent), unfold(s_max))
    step = [discharge(short, accepted), partition, ACCEPT, CONTRACT, EXPAND]
    return have(goal, by_induction(Delta <= s_max, base=[unfold(s_max)], step=step), invariants, OPTIMAL)


@lemma(
    each_iteration(implies(H_max * norm(s) < norm(g), 2 * achieved >= (norm(g) - (g_Lip + H_max) * norm(s)) * norm(s)))
)
def short_steps_gain(goal: Formula) -> Theorem:
    inside = have(norm(H) * norm(s) < norm(g), GIVEN, BOUNDS)
    boundary = have(shortest == norm(s), inside, step_is_not_short, unfold(shortest), this_step, OPTIMAL)
    cauchy = have(2 * decrease >= norm(g) * norm(s), cauchy_decrease, boundary, this_step)
    return have(goal, cauchy, first_order_decrease, unfold(decrease))


threshold_root = named(r"\delta^+", positive_root(eta, g_Lip + H_max / 2, g_min / 2))


@lemma(
    implies(
        g_min > 0, (threshold_root > 0) & (eta * threshold_root**2 + (g_Lip + H_max / 2) * threshold_root == g_min / 2)
    )
)
def threshold_solves(goal: Formula) -> Theorem:
    formula = at(quadratic_formula, {a: eta, b: g_Lip + H_max / 2, c: g_min / 2})
    return have(goal, GIVEN, formula, unfold(threshold_root), first_order_signs)


@proof_of(remarks.rejected_steps_are_long)
def _(goal: Formula) -> Theorem:
    signs, slope = first_order_signs, g_Lip + H_max / 2
    gains_little = have(achieved < eta * norm(s) ** 3, ratio_test)
    is_long = H_max * norm(s) >= norm(g)
    either_long = is_long | (eta * norm(s) ** 2 + slope * norm(s) >= g_min / 2)
    beyond_root = have(either_long, gains_little, short_steps_gain, signs, norm(g) >= g_min)
    either = have(is_long | (norm(s) >= threshold_root), beyond_root, threshold_solves, signs, g_min > 0)
    either = have(norm(s) >= minimum(g_min / H_max, threshold_root), either, signs, norm(g) >= g_min)
    return have(goal, either, unfold(delta_thresh, threshold_root))


highest = H_max + sigma_low * s_max + sqrt(sigma_low * g_max)


@lemma(implies((N > 0) & (g_min > 0), all_of(delta_min > 0, highest > 0, s_min * highest == g_min)))
def least_radius_is_positive(goal: Formula) -> Theorem:
    signs = have(
        all_of(H_max > 0, sigma_low > 0, g_max > 0, s_max > 0), at([BOUNDS, NONZERO], 0), RANGES, unfold(s_max)
    )
    third = have(all_of(highest > 0, s_min * highest == g_min, s_min > 0), signs, unfold(s_min), GIVEN)
    second = have(
        delta_thresh > 0,
        have(threshold_root > 0, threshold_solves, GIVEN),
        unfold(delta_thresh, threshold_root),
        signs,
        GIVEN,
    )
    first = have(sqrt(sigma_low * g_min) / sigma_high > 0)
    return have(goal, first, have(gamma_C * delta_thresh > 0, second), third, unfold(delta_min))


@lemma(each_iteration(implies(all_of(contraction, g_min > 0, norm(g) >= g_min), delta[k + 1] >= delta_min)))
def contraction_leaves_room(goal: Formula) -> Theorem:
    signs = have(all_of(sigma_low > 0, sigma_high > 0, gamma_C > 0, lam >= 0))
    root = have(sqrt(sigma_low * g_min) <= lam_hat, step_24, signs, g_min > 0, norm(g) >= g_min)
    kept = have(implies(step_28, lam_hat <= sigma_high * delta[k + 1]), KEEP)
    first = have(implies(step_28, sqrt(sigma_low * g_min) / sigma_high <= delta[k + 1]), root, kept, signs)
    long = have(norm(s) >= delta_thresh, GIVEN, remarks.rejected_steps_are_long)
    second = have(implies(step_33, gamma_C * delta_thresh <= delta[k + 1]), SCALE, long, signs)
    with supposing(small_ratio):
        root = have(lam_hat - lam <= sqrt(sigma_low * g_max), step_24, have(norm(g) <= g_max, BOUNDS))
        small = have(lam <= sigma_low * s_max, claims.steps_are_bounded, signs)
        known = GIVEN, steps_24_to_31
        sizes = have(g_min <= (norm(H) + lam_c) * delta[k + 1], at(sizes_balance, {u: s_c, alpha: lam_c}), known, signs)
        bounded = have((norm(H) + lam_c <= highest) & (delta[k + 1] >= 0), root, small, known, BOUNDS)
        third = have(
            s_min <= delta[k + 1],
            have(g_min <= highest * delta[k + 1], sizes, bounded),
            least_radius_is_positive,
            g_min > 0,
        )
    return have(goal, GIVEN, first, second, discharge(third, small_ratio), unfold(delta_min))


steep_before_j = all_before(j, norm(g) >= g_min)
GRADIENTS = at(steep_before_j, {i: k})


@lemma(implies(all_of(j <= N, g_min > 0, steep_before_j, k <= j), delta >= minimum(delta[0], delta_min)))
def radius_has_a_floor(goal: Formula) -> Theorem:
    step = [GRADIENTS, g_min > 0, contraction_leaves_room, only_contractions_shrink_the_radius, partition]
    return have(goal, by_induction(goal, step=step, upto=j))


@proof_of(claims.radius_stays_away_from_zero)
def _(goal: Formula) -> Theorem:
    floor = at(radius_has_a_floor, {j: k + 1, k: k + 1})
    return have(goal, at(GIVEN, {i: k}), floor, contraction_leaves_room, least_radius_is_positive)


@lemma(implies(all_of(j > 0, j <= N, g_min > 0, steep_before_j), acceptances[j] <= gap / (eta * least_length**3)))
def few_steep_acceptances(goal: Formula) -> Theorem:
    positive = have(least_length > 0, unfold(least_length), have(delta_min > 0, least_radius_is_positive, GIVEN))
    with supposing(k < j):
        floor = have(
            (least_length <= delta) & (least_length * H_max <= norm(g)),
            radius_has_a_floor,
            GRADIENTS,
            unfold(least_length),
        )
        fits = have((least_length <= delta) & (least_length * norm(H) <= norm(g)), floor, BOUNDS)
        long = have(
            least_length <= norm(s),
            have(least_length <= shortest, fits, unfold(shortest)),
            step_is_not_short,
            this_step,
        )
        enough = have(eta * least_length**3 <= eta * norm(s) ** 3, long)
    spent = paid(acceptances * eta * least_length**3, enough, objective_falls, upto=j)
    return have(goal, at(spent, j), positive)


@proof_of(claims.gradient_gets_small)
def _(goal: Formula) -> Theorem:
    return have(goal, at(few_steep_acceptances, {j: k + 1}))


@proof_of(claims.gradient_vanishes)
def _(goal: Formula) -> Theorem:
    signs, change = (first_order_signs, epsilon > 0), norm(g[k + 1] - g)
    solved = have((t_short > 0) & (t_short * (4 * g_Lip + 2 * H_max) == epsilon), unfold(t_short), signs)
    bounds = all_of(least_slope > 0, 4 * least_slope <= epsilon, least_slope <= eta * t_short**2)
    slope = have(bounds, unfold(least_slope), solved, signs)
    with supposing(k < N):
        still = have(implies(~accepted, change == 0), iterate_stays)
        with supposing(accepted, norm(g) >= epsilon):
            moved = have(x[k + 1] == x + s, ACCEPT)
            changes = have(change <= g_Lip * norm(s), moved, at(LIPSCHITZ, {y: x + s, z: x}))
            falls = have(f(x) - f(x[k + 1]) == achieved, moved, unfold(achieved))
            is_short, enough = norm(s) < t_short, achieved >= least_slope * norm(s)
            small = have(implies(is_short, 2 * (g_Lip + H_max) * norm(s) < epsilon), solved, signs)
            short = have(implies(is_short, 4 * achieved >= epsilon * norm(s)), small, short_steps_gain, signs)
            long = have(
                is_short | enough,
                have(achieved >= eta * norm(s) ** 3, ratio_test, partition),
                slope,
                have(t_short > 0, solved),
            )
            gained = have(enough, short, long, have(4 * least_slope <= epsilon, slope))
            pays = have(
                least_slope * change <= g_Lip * (f(x) - f(x[k + 1])),
                changes,
                gained,
                falls,
                have(least_slope > 0, slope),
            )
        falls = have(g_Lip * (f(x) - f(x[k + 1])) >= 0, objective_falls)
    spent = least_slope * claims.variation
    summed = by_induction(spent <= g_Lip * (f(x[0]) - f(x)), step=[still, pays, falls], counters=[claims.variation])
    return have(
        goal, have(spent[N] <= g_Lip * gap, at([summed, within_the_gap], N), signs), have(least_slope > 0, slope)
    )
