"""What the paper's count lacks: if an iterate takes more than 1 + K_C iterations, its step lowers f by twice the amount
that the paper counts on.

This happens only on a *detour*: K_C = 1, and three iterations in turn expand, contract and accept. The contraction
shows that the expansion more than doubled the radius, so the first multiplier was large. The accepted step lowers the
model at least as much as a multiple of the first step does.
"""

from theorems.trace.counting import curved, steep
from theorems.trace.notation import *
from theorems.trace.proofs.convergence import expansion_is_first, few_rungs, one_expansion, ratio_climbs, spare, top
from theorems.trace.proofs.counts import BOUNDED, POSED, SIGNS, bounded, departure_gains, few_contractions, lengths
from theorems.trace.proofs.counts import next_gradient, rejected_ratio_is_small, step_9
from theorems.trace.proofs.iterations import THIS, expanded, growth_exceeds_one, invariants, measures_stay
from theorems.trace.proofs.iterations import multiplier_pays, partition, ratio_test, second_order_decrease
from theorems.trace.proofs.iterations import second_order_signs, this_step
from theorems.trace.proofs.subproblem import a, b, c, least_eigenvalue, model_falls, model_identities, shorter
from theorems.trace.proofs.subproblem import step_minimises
from theorems.trace.section_3_1_steps import only_contractions_shrink_the_radius

p, length = norm(s), Scalar.variable(r"\ell")
SCALED = sigma_max >= sigma_scaled
is_crowded = (H_Lip + 2 * eta) * sigma_max <= sigma_low**2
cramped = all_of(is_crowded, H_Lip + 2 * eta <= sigma_low)


@lemma(implies(c >= 0, implies(a <= b, a * c <= b * c) & implies((c > 0) & (a * c <= b * c), a <= b)))
def scaling(goal: Formula) -> Theorem:
    return have(goal)


def multiplied(inequality: Theorem, factor: Scalar, *reasons: Any) -> Theorem:
    """Both sides times a factor that the reasons show to be nonnegative. Solvers are slow to find such products."""
    small, large = sides(inequality.conclusion)
    rule = at(scaling, {a: small, b: large, c: factor})
    return have(small * factor <= large * factor, rule, inequality, have(factor >= 0, *reasons))


@lemma(gamma_lambda / gamma_C >= growth**2)
def two_rungs(goal: Formula) -> Theorem:
    return have(goal, growth_exceeds_one, RANGES)


@lemma(each_iterate(implies(bounded & SCALED, (contractions <= 1) | (contractions < K_C))))
def one_contraction_fewer(goal: Formula) -> Theorem:
    with supposing(k < N, contraction, contractions >= 1):
        signs = have(all_of(ratio > 0, growth > 1), ratio_climbs, RANGES, growth_exceeds_one)
        once, twice = ratio * growth, ratio * growth * growth
        room = have(twice <= sigma_max, rejected_ratio_is_small, two_rungs, SCALED, signs)
        products = have((once > 0) & (twice > 0), signs)
        logs = log_increases(twice, sigma_max), log_of_product(once, growth), log_of_product(ratio, growth)
        high = have((sigma_max > 0) & (log(ratio) + 2 * log(growth) <= log(sigma_max)), logs, room, products)
        fewer = have(contractions + 1 < K_C, high, at(few_rungs, {top: sigma_max, spare: 2}), unfold(K_C))
    return by_induction(goal, step=[fewer], counters=[contractions])


@lemma(implies(all_of(bounded, SCALED, K_C <= 1), cramped))
def no_room(goal: Formula) -> Theorem:
    signs = have(
        all_of(sigma_low > 0, sigma_max >= sigma_low, growth > 1, H_Lip + 2 * eta > 0), SIGNS, growth_exceeds_one
    )
    height = log(sigma_max / sigma_low)
    low = have(height < log(growth), have(height / log(growth) < 1, unfold(K_C)), growth_exceeds_one)
    near = have(sigma_max < growth * sigma_low, low, log_increases(growth, sigma_max / sigma_low), signs)
    far = have(growth**2 * (H_Lip + 2 * eta) <= sigma_max, SCALED, unfold(sigma_scaled), two_rungs, signs)
    small = have(growth * (H_Lip + 2 * eta) <= sigma_low, near, far, signs)
    return have(goal, near, small, signs)


fresh = (norm(g) <= (H_Lip / 2 + sigma) * delta**2) & (-xi <= (H_Lip + sigma) * delta)


@lemma(each_iteration(implies(accepted, fresh[k + 1])))
def radius_covers_the_last_step(goal: Formula) -> Theorem:
    moved, weight = have(x[k + 1] == x + s, ACCEPT), sigma[k + 1]
    covers = have(p <= delta[k + 1], only_contractions_shrink_the_radius, OPTIMAL)
    signs = have((H_Lip > 0) & (weight > 0), at(invariants, k + 1))
    change, q = H[k + 1] - H, space.eigenvector(H[k + 1])
    small = have(norm(change) <= H_Lip * p, at(SMOOTH, {t: 1}), moved)
    unit = have(
        (norm(q) == 1) & (q @ (H[k + 1] @ q) == xi[k + 1]), rayleigh(space, H[k + 1], s), at(SPACE, {w: s}), this_step
    )
    weyl = have(xi[k + 1] >= xi - norm(change), unit, curvature(change, q), at(least_eigenvalue, {w: q}))
    bent = have(-xi[k + 1] <= (H_Lip + weight) * p, weyl, small, step_9, have(xi + lam >= 0, OPTIMAL))
    return have(goal, next_gradient, bent, covers, signs)


rival_gain = lam * length**2 / 2 + (xi + lam) * length * (p - length / 2)


@lemma(
    each_iteration(
        implies(all_of(j <= N, x[j] == x, length >= 0, length <= delta[j], length <= 2 * p), decrease[j] >= rival_gain)
    )
)
def multiple_of_the_first(goal: Formula) -> Theorem:
    share = named(r"\tau", length / p)
    is_share = all_of(share * p == length, share >= 0, share <= 2)
    scales = have(is_share, unfold(share), have(p > 0, this_step), length >= 0, length <= 2 * p)
    rival = -(share * (g @ s) + share**2 * (s @ (H @ s)) / 2)
    there = have(decrease[j] >= rival.replaced({x: x[j]}), at(step_minimises, {k: j, w: share * s}), scales)
    here = have(decrease[j] >= rival, there, x[j] == x)
    weight = share * (1 - share / 2)
    split = have(decrease[j] >= lam * share**2 * p**2 / 2 - weight * (g @ s), here, model_identities)
    bent = have(-weight * (g @ s) >= weight * (xi + lam) * p**2, model_falls, scales)
    return have(goal, have(decrease[j] >= lam * share**2 * p**2 / 2 + weight * (xi + lam) * p**2, split, bent), scales)


@lemma(implies(all_of(k + 1 < N, expansion, contraction[k + 1], H_Lip + 2 * eta <= sigma), lam > 2 * sigma * p))
def expansion_overshot(goal: Formula) -> Theorem:
    wide, second = delta[k + 1], norm(s[k + 1])
    step_17 = have(
        all_of(p > 0, p < wide, sigma * wide <= lam, second <= wide), expansion, expanded, this_step, at(OPTIMAL, k + 1)
    )
    signs = have(all_of(sigma > 0, H_Lip > 0, eta > 0, xi + lam >= 0), GIVEN, second_order_signs, OPTIMAL)
    with supposing(wide <= 2 * p):
        stays = have(x[k + 1] == x, expansion, EXPAND)
        rival = have(
            decrease[k + 1] >= rival_gain.replaced({length: wide}),
            at(multiple_of_the_first, {j: k + 1, length: wide}),
            stays,
            step_17,
        )
        model = have(
            2 * decrease[k + 1] >= lam * wide**2, rival, have((xi + lam) * wide * (p - wide / 2) >= 0, signs, step_17)
        )
        model = have(
            2 * decrease[k + 1] >= sigma * second**3, model, have(lam * wide**2 >= sigma * second**3, step_17, signs)
        )
        enough = have(
            achieved[k + 1] >= eta * second**3, model, at(second_order_decrease, k + 1), H_Lip + 2 * eta <= sigma, signs
        )
    doubled = have(wide > 2 * p, discharge(enough, wide <= 2 * p), at(ratio_test, k + 1))
    return have(goal, doubled, step_17, signs)


detour = all_of(k + 2 < N, expansion, contraction[k + 1], accepted[k + 2], POSED, cramped, fresh)
last, gain, model_gain = norm(s[k + 2]), achieved[k + 2], decrease[k + 2]


@lemma(
    implies(
        detour,
        all_of(x[k + 2] == x, p == delta, lam > 2 * sigma * p, last <= delta[k + 2])
        & all_of(p > 0, H_Lip > 0, eta > 0, H_Lip + 2 * eta <= sigma, sigma <= sigma_max, xi + lam >= 0),
    )
)
def on_a_detour(goal: Formula) -> Theorem:
    twice = have((x[k + 1] == x) & (x[k + 2] == x[k + 1]), GIVEN, EXPAND, at(CONTRACT, k + 1))
    stays = have(x[k + 2] == x, twice, substitution(x[k + 1], x, x[k + 2] == x[k + 1]))
    small = have(H_Lip + 2 * eta <= sigma, H_Lip + 2 * eta <= sigma_low, invariants)
    first = have((p == delta) & (p > 0), expansion, expanded, this_step)
    overshot = have(lam > 2 * sigma * p, expansion_overshot, expansion, contraction[k + 1], small)
    return have(goal, stays, small, first, overshot, second_order_signs, BOUNDED, OPTIMAL, at(OPTIMAL, k + 2))


def known(*formulas: Formula) -> Theorem:
    """A part of what holds on a detour, so that a step sees no more than it needs."""
    return have(all_of(*formulas), GIVEN, on_a_detour)


@lemma(implies(all_of(detour, length > 0, model_gain > (2 * eta + H_Lip / 3) * length**3), gain > 2 * eta * length**3))
def model_gain_suffices(goal: Formula) -> Theorem:
    """If the accepted step is much longer than `length`, then ρ ≥ η gives the gain. Otherwise the model's decrease and
    Taylor's bound give it."""
    by_length = have(gain >= eta * last**3, accepted[k + 2], at([ratio_test, partition], k + 2))
    by_model = have(gain >= model_gain - H_Lip * last**3 / 6, at(second_order_decrease, k + 2))
    return have(goal, by_length, by_model, model_gain > (2 * eta + H_Lip / 3) * length**3, second_order_signs)


def rival_of_length(chosen: Scalar, *reasons: Any) -> Theorem:
    bound = model_gain >= rival_gain.replaced({length: chosen})
    return have(
        bound,
        at(multiple_of_the_first, {j: k + 2, length: chosen}),
        known(x[k + 2] == x, last <= delta[k + 2]),
        *reasons,
    )


@lemma(implies(detour & steep, gain > 2 * gain_1))
def steep_detour_gains_double(goal: Formula) -> Theorem:
    u, signs = length_1, known(p > 0, H_Lip > 0, eta > 0, H_Lip + 2 * eta <= sigma, sigma <= sigma_max)
    overshot, double = known(lam > 2 * sigma * p), gain > 2 * eta * length_1**3
    below = have((u > 0) & ((H_Lip + sigma_max) * u**2 < (H_Lip / 2 + sigma) * p**2), lengths, known(p == delta))
    short = have((u > 0) & (u < p), below, signs)
    with supposing(last >= u):
        bend = have((xi + lam) * u * (p - u / 2) >= 0, known(xi + lam >= 0), short)
        model = have(2 * model_gain >= lam * u**2, rival_of_length(u, short), bend)
        model = have(model_gain > sigma * u**3, model, have(lam > 2 * sigma * u, overshot, short, signs), short)
        model = have(model_gain > (2 * eta + H_Lip / 3) * u**3, model, signs, short)
        long = have(double, at(model_gain_suffices, {length: u}), model, short)
    with supposing(last < u):
        final = s[k + 2], lam[k + 2]
        solved = have(solves(*final) & (xi + final[1] >= 0), known(x[k + 2] == x), at(OPTIMAL, k + 2))
        larger = have(
            final[1] > 2 * sigma * p,
            have(final[1] >= lam, shorter(final, THIS), solved, OPTIMAL, NONZERO, short),
            overshot,
        )
        capped = have(
            final[1] <= sigma_max * last,
            accepted[k + 2],
            at(step_9, k + 2),
            have(sigma[k + 3] <= sigma_max, at(bounded, {i: k + 3})),
        )
        margin = have(final[1] / 2 - H_Lip * last / 6 >= 5 * sigma * p / 6, larger, short, signs)
        pays = have(6 * gain >= 5 * sigma * p * last**2, at(multiplier_pays, k + 2), margin)
        squared = have(
            sigma_max**2 * last**2 >= 4 * sigma**2 * p**2, have(sigma_max * last > 2 * sigma * p, larger, capped), signs
        )
        pays = have(3 * gain * sigma_max**2 >= 10 * sigma**3 * p**3, pays, squared, have(sigma * p > 0, signs))
        owed = have(2 * sigma_max * u**2 <= 3 * sigma * p**2, below, signs)
        owed = have(2 * sigma_max * u**3 <= 3 * sigma * p**3, owed, short, have(sigma > 0, signs))
        tight = have(
            2 * eta * sigma_max <= sigma**2, have((sigma_low > 0) & (sigma_low <= sigma), RANGES, invariants), signs
        )
        positive = have(all_of(2 * eta * sigma_max > 0, sigma_max * u**3 > 0, sigma**3 * p**3 > 0), signs, short)
        owed = have(4 * eta * sigma_max**2 * u**3 <= 3 * sigma**3 * p**3, owed, tight, positive)
        brief = have(double, have(gain * sigma_max**2 > 2 * eta * u**3 * sigma_max**2, pays, owed, positive))
    return have(goal, discharge(long, last >= u), discharge(brief, last < u), unfold(gain_1))


@lemma(implies(detour & curved, gain > 2 * gain_2))
def curved_detour_gains_double(goal: Formula) -> Theorem:
    u, signs = length_2, known(p > 0, H_Lip > 0, eta > 0, H_Lip + 2 * eta <= sigma, sigma <= sigma_max)
    bent = have((-xi <= (H_Lip + sigma) * p) & (lam > 2 * sigma * p), GIVEN, known(p == delta, lam > 2 * sigma * p))
    solved = have((u > 0) & (sigma_max * u < -xi), GIVEN, lengths)
    covers = have((u > 0) & (sigma * u <= (H_Lip + sigma) * p), solved, bent, signs)
    long = have(u < last, at(departure_gains, k + 2), have(xi[k + 2] == xi, known(x[k + 2] == x)))
    short = have((u > 0) & (u <= 2 * p), covers, signs)
    spread, share, plus, minus = u * (p - u / 2), sigma / 2 - 2 * H_Lip / 3, sigma + H_Lip, sigma - H_Lip
    bend = multiplied(have(minus * p <= xi + lam, bent), spread, short)
    push = have(lam * u**2 > 2 * sigma * p * u**2, bent, short)
    model = have(model_gain > plus * p * u**2 / 2 + minus * p**2 * u, rival_of_length(u, long, short), bend, push)
    ordered = have((H_Lip > 0) & (H_Lip <= sigma), signs)
    covered = have(sigma * u <= plus * p, covers)
    squared = multiplied(covered, sigma * u + plus * p, have(sigma * u > 0, short, ordered), covered)
    scaled = multiplied(have(sigma**2 * u**2 <= plus**2 * p**2, squared), minus, ordered)
    cubic = multiplied(have(share * plus**2 <= minus * sigma**2, ordered), u**2)
    cleared = have(share * u**2 * plus**2 <= minus * p**2 * plus**2, scaled, cubic)
    cancelled = at(scaling, {a: share * u**2, b: minus * p**2, c: plus**2})
    square = have(share * u**2 <= minus * p**2, cleared, cancelled, have(plus**2 > 0))
    first, second = multiplied(covered, u**2), multiplied(square, u, short)
    third = multiplied(have(2 * eta <= minus, signs), u**3, short)
    model = have(model_gain > (2 * eta + H_Lip / 3) * u**3, model, first, second, third)
    return have(goal, at(model_gain_suffices, {length: u}), model, short, unfold(gain_2))


overlong = all_of(accepted, acceptances != 0, rejections > K_C)
doubles = implies(steep, achieved > 2 * gain_1) & implies(curved, achieved > 2 * gain_2)


@lemma(each_iteration(implies(all_of(POSED, SCALED, overlong), doubles)))
def overlong_iterates_gain_double(goal: Formula) -> Theorem:
    ahead = [
        all_of(k + 2 < N, expansion, contraction[k + 1], accepted[k + 2]),
        all_of(k + 1 < N, contraction, accepted[k + 1]),
        (k < N) & accepted,
    ]
    promise = [implies(way & (K_C <= 1), doubles[index]) for way, index in zip(ahead, (k + 2, k + 1, k))]
    reasons = steep_detour_gains_double, curved_detour_gains_double, no_room, bounded, epsilon > 0, SCALED
    kept = have(
        for_all(k, implies(fresh, promise[0])),
        reasons,
        measures_stay,
        at(measures_stay, k + 1),
        partition,
        at(partition, k + 1),
    )
    arrives = have(each_iteration(implies(accepted, promise[0][k + 1])), at(kept, k + 1), radius_covers_the_last_step)
    stages = [(rejections == 0), (rejections == 1) & (contractions == 0), (rejections == 2) & (contractions == 1)]
    invariant = implies(acceptances >= 1, all_of(*map(implies, stages, promise)))
    step = [arrives, partition, expansion_is_first, one_expansion]
    promised = by_induction(invariant, step=step, counters=[acceptances, rejections, contractions])
    return have(goal, GIVEN, promised, one_expansion, one_contraction_fewer, few_contractions)
