"""A small radius does not shrink. So each success gains a fixed amount, and the failures only undo their growth."""

from theorems.common.notation import epsilon, f, g, gap, x
from theorems.trust_region import bound as claims
from theorems.trust_region.algorithm import *
from theorems.trust_region.bound import Delta_min, kappa, most_successes, not_yet_critical
from verify.proof import *

t = Scalar.variable("t")
safe = kappa * epsilon
is_steep = all_of(k < N, epsilon > 0, norm(g) > epsilon)


@lemma(all_of(kappa > 0, kappa * kappa_B <= kappa_c - 1 / gamma_3, kappa * kappa_B <= 1))
def kappa_is_small(goal: Formula) -> Theorem:
    return have(goal, unfold(kappa), ROOM, have(kappa_c * (1 - eta_2) / (kappa_s**2 * (L + kappa_B)) > 0))


@lemma(implies(all_of(is_steep, t >= 0, t <= Delta), decrease >= kappa_c * (norm(g) * t - kappa_B * t**2 / 2)))
def beats_any_steepest_step(goal: Formula) -> Theorem:
    size = t / norm(g)
    trial = -size * g
    scaled = have(all_of(size >= 0, size * norm(g) == t, norm(trial) == t, g @ trial == -t * norm(g)))
    gains = have(-model_change(trial) >= norm(g) * t - kappa_B * t**2 / 2, scaled, _curvature(trial))
    return have(goal, have(decrease >= kappa_c * -model_change(trial), at(CAUCHY, {alpha: size}), scaled), gains)


def _curvature(v: VectorTerm) -> Theorem:
    return have(abs(v @ (B @ v)) <= kappa_B * norm(v) ** 2, library.curvature(B, v), BOUNDED_MODELS)


@lemma(implies(all_of(is_steep, t >= 0, t <= Delta, t <= safe), 2 * decrease >= kappa_c * norm(g) * t))
def cauchy_decrease(goal: Formula) -> Theorem:
    return have(goal, beats_any_steepest_step, have(kappa_B * t <= norm(g), kappa_is_small))


@lemma(each_iteration(decrease <= norm(g) * norm(s) + kappa_B * norm(s) ** 2 / 2))
def a_short_step_gains_little(goal: Formula) -> Theorem:
    return have(goal, unfold(decrease), axioms.cauchy_schwarz(g, s), _curvature(s))


@lemma(implies(all_of(is_steep, Delta > 0, Delta <= safe), Delta[k + 1] >= Delta))
def a_small_radius_stays(goal: Formula) -> Theorem:
    error, steep = named("e", f(x + s) - f(x) + decrease), named("c", kappa_s**2 * (L + kappa_B))
    small = have(Delta <= kappa * norm(g), kappa_is_small)
    gains = have(2 * decrease >= kappa_c * norm(g) * Delta, at(cauchy_decrease, {t: Delta}))
    close = chain(
        2 * error,
        ("≤", (L + kappa_B) * norm(s) ** 2, library.taylor(SMOOTH, x, s), _curvature(s), unfold(error, decrease)),
        ("≤", steep * Delta**2, INSIDE, unfold(steep)),
        ("≤", steep * kappa * norm(g) * Delta, small),
        (
            "≤",
            kappa_c * (1 - eta_2) * norm(g) * Delta,
            have(steep * kappa <= kappa_c * (1 - eta_2), unfold(steep, kappa)),
        ),
        ("≤", 2 * (1 - eta_2) * decrease, gains),
    )
    very_successful = have(rho >= eta_2, close, have(decrease > 0, gains), unfold(rho, error))
    room = have(kappa_B * Delta <= (kappa_c - 1 / gamma_3) * norm(g), small, kappa_is_small)
    long = have(gamma_3 * norm(s) >= Delta, room, at(beats_any_steepest_step, {t: Delta}), a_short_step_gains_little)
    return have(goal, NEXT_RADIUS, very_successful, long)


@lemma(implies(is_steep & (Delta >= safe), 3 * Delta[k + 1] >= gamma_1 * kappa_c * safe))
def a_large_radius_stays_large(goal: Formula) -> Theorem:
    reach = named("r", safe)
    small = have((reach > 0) & (kappa_B * reach <= norm(g)), kappa_is_small, unfold(reach))
    gains = have(2 * decrease >= kappa_c * norm(g) * reach, at(cauchy_decrease, {t: safe}), small, unfold(reach))
    long = have(3 * norm(s) >= kappa_c * reach, gains, small, a_short_step_gains_little)
    shorter = have(3 * minimum(Delta, norm(s)) >= kappa_c * safe, long, small, unfold(reach))
    return have(goal, have(Delta[k + 1] >= gamma_1 * minimum(Delta, norm(s)), NEXT_RADIUS), shorter)


@lemma(implies(epsilon > 0, all_of(Delta_min > 0, Delta_min <= safe, Delta_min <= Delta[0])))
def floor_is_low(goal: Formula) -> Theorem:
    return have(goal, unfold(Delta_min), kappa_is_small)


def _floor_so_far() -> Theorem:
    steps = at(not_yet_critical, {i: k}), a_small_radius_stays, a_large_radius_stays_large, floor_is_low
    return by_induction(Delta >= Delta_min, base=[floor_is_low], step=[*steps, unfold(Delta_min)], upto=j)


@proof_of(claims.radius_has_a_floor)
def _(goal: Formula) -> Theorem:
    return have(goal, at(_floor_so_far(), j))


@proof_of(claims.few_iterations)
def _(goal: Formula) -> Theorem:
    floored, gain = _floor_so_far(), named("G", eta_1 * kappa_c * epsilon * Delta_min / 2)
    up, down = named("u", log(gamma_4 / gamma_2)), named("d", -log(gamma_2))
    positive = have(all_of(gain > 0, up > 0, down > 0), floor_is_low, unfold(gain, up, down))
    with supposing(k < j):
        steep, large = have(is_steep, at(not_yet_critical, {i: k})), have(Delta >= Delta_min, floored)
        at_the_floor = at(cauchy_decrease, {t: Delta_min}), steep, large, floor_is_low
        promised = have(eta_1 * decrease >= gain, at_the_floor, unfold(gain))
        gained = have(implies(successful, f(x) - f(x + s) >= gain), promised, positive, unfold(rho))
        both = have((Delta > 0) & (Delta[k + 1] > 0), large, at(floored, k + 1), floor_is_low)
        grown = [
            have(implies(case, log(Delta[k + 1]) <= log(factor * Delta)), NEXT_RADIUS, both)
            for case, factor in ((successful, gamma_4), (~successful, gamma_2))
        ]
        logarithms = log(Delta[k + 1]) <= log(Delta) + if_else(successful, up, 0) - down
        in_logarithms = have(logarithms, grown, both, unfold(up, down))
    counted = library.few_gains(successes, gain, f(x), discharge(gained, k < j), NEXT_POINT, positive, upto=j)
    spent = have(successes[j] * gain <= gap, at(counted, j), at(BOUNDED_BELOW, j), unfold(gap))
    few = have(successes[j] <= most_successes, spent, floor_is_low, unfold(gain, most_successes))
    radii = by_induction(log(Delta) <= log(Delta[0]) + successes * up - k * down, step=[in_logarithms], upto=j)
    last = have(log(Delta[0]) - log(Delta[j]) <= log(Delta[0] / Delta_min), at(floored, j), floor_is_low)
    total = have(j * down <= most_successes * up + log(Delta[0] / Delta_min), at(radii, j), last, few, positive)
    return have(goal, total, positive, unfold(up, down))
