"""Lemma 3.6: a trial that is too short is bounded, and a bracket cannot get narrow. So doubling and bisection end."""

from theorems.cocarc.notation import *
from theorems.cocarc.proofs.criticality import AT_K, against_radius_one, arc_attains_chi, arc_descends, arc_moves_slowly
from theorems.cocarc.proofs.criticality import chi_is_best, chi_is_bounded
from theorems.cocarc.section_3_cauchy_point import narrowest, power_of_two, t_bar, the_search_ends
from theorems.cocarc.section_3_criticality import d, later, the_slope_fades_along_the_arc

length = norm(arc_step)
is_low = arc_decrease >= kappa_lbs * arc_linear


@lemma(implies(all_of(at_an_iterate, t > 0, ~meets_2_6), t * kappa_epp**2 * chi < 1))
def short_trials_are_bounded(goal: Formula) -> Theorem:
    signs = have(all_of(t > 0, kappa_epp > 0, 2 * kappa_epp < 1, chi > 0), SEARCH_RANGES)
    linear = all_of(arc_linear == measure(x, g, length), arc_linear >= 0, length**2 <= t * arc_linear)
    attained = have(linear, at([arc_attains_chi, arc_descends], AT_K), unfold(arc_linear), GIVEN)
    steep = have(length > t * kappa_epp * arc_linear, at(the_slope_fades_along_the_arc, AT_K), attained, signs)
    near = have((length > 0) & (kappa_epp * length < 1), steep, attained, signs)
    gains = have(arc_linear >= minimum(1, length) * chi, against_radius_one(length), attained, GIVEN)
    return have(goal, steep, near, have(arc_linear >= kappa_epp * length * chi, gains, near, signs), signs)


def bend(step: VectorTerm) -> Scalar:
    return model_change(step) - g @ step


@lemma(
    implies(
        (sigma > 0) & (norm(d) <= norm(e)), bend(e) - bend(d) <= (norm(B) + sigma * norm(e)) * norm(e) * norm(e - d)
    )
)
def model_bends_slowly(goal: Formula) -> Theorem:
    a, b, apart, change = norm(d), norm(e), norm(e - d), B @ (e - d)
    halves = [
        have(u @ change <= b * norm(B) * apart, cauchy_schwarz(u, change), operator_norm(B, e - d)) for u in (d, e)
    ]
    cubes = have(sigma * (b**3 - a**3) <= 3 * sigma * b**2 * apart, triangle(d, e - d))
    return have(goal, halves, cubes)


@lemma(
    implies(at_an_iterate, all_of(norm(g) > 0, chi > 0, kappa_epp > 0, kappa_ubs < kappa_lbs, kappa_lbs < 1, t_0 > 0))
)
def signs(goal: Formula) -> Theorem:
    return have(goal, at(chi_is_bounded, AT_K | {theta: 1}))


is_a_bracket = all_of(t >= 0, t <= later, later > 0, later <= t_bar, is_low, ~meets_2_4.replaced({t: later}))


@lemma(implies(at_an_iterate & is_a_bracket, later - t > narrowest))
def brackets_are_wide(goal: Formula) -> Theorem:
    far_step = arc_step.replaced({t: later})
    far_linear, far_decrease = arc_linear.replaced({t: later}), arc_decrease.replaced({t: later})
    far, apart, margin = norm(far_step), norm(far_step - arc_step), kappa_lbs - kappa_ubs
    ranges = at_an_iterate, t >= 0, t <= later, later > 0, later <= t_bar, signs
    slow = have((length <= far) & (later * apart <= (later - t) * far), at(arc_moves_slowly, AT_K), ranges)
    at_far = at([arc_attains_chi, arc_descends], AT_K | {t: later})
    reached = all_of(far_linear == measure(x, g, far), far**2 <= later * far_linear, far <= later * norm(g))
    descent = have(reached, at_far, unfold(far_linear), ranges)
    inside = have(F.contains(x + arc_step), at(arc_descends, AT_K), ranges)
    reasons = at(chi_is_best, AT_K | {d: arc_step, theta: far}), inside, slow, descent, unfold(arc_linear)
    rises = have(arc_linear <= far_linear, reasons)
    change, stiffness = (
        far_linear - far_decrease - arc_linear + arc_decrease,
        named("K", norm(B) + sigma * t_bar * norm(g)),
    )
    bends = (
        at(model_bends_slowly, {d: arc_step, e: far_step}),
        unfold(arc_linear, arc_decrease, far_linear, far_decrease),
    )
    bent = have(change <= (norm(B) + sigma * far) * far * apart, bends, have(length <= far, slow), sigma > 0)
    facts = unfold(stiffness), have(far <= t_bar * norm(g), descent, ranges), ranges
    stiff = have((norm(B) + sigma * far <= stiffness) & (stiffness > 0), facts)
    parted = have(margin * far_linear < change, is_a_bracket, rises, SEARCH_RANGES)
    paid = have(margin * far_linear < stiffness * far * apart, parted, bent, stiff)
    bounds = paid, have(far**2 <= later * far_linear, descent), later > 0, SEARCH_RANGES
    squared = have(margin * far**2 < stiffness * far * (later * apart), bounds)
    wide = have(margin < stiffness * (later - t), squared, slow, have(stiffness > 0, stiff))
    return have(
        goal,
        wide,
        have(narrowest * stiffness == margin, unfold(narrowest, stiffness), have(stiffness > 0, stiff)),
        have(stiffness > 0, stiff),
    )


power = power_of_two[i]
_width = t_max - t_min
ends_hold = all_of(t_min >= 0, t_min < t_i, t_i <= t_bar, is_low.replaced({t: t_min})) & implies(
    is_bracketed, all_of(2 * t_i == t_min + t_max, t_max <= t_bar, ~meets_2_4.replaced({t: t_max}))
)
progress = implies(~is_bracketed, t_i == power * t_0) & implies(is_bracketed, _width * power * t_0 <= 2 * t_bar**2)
invariant = all_of(power > 0, ends_hold, progress)


@lemma(implies(at_an_iterate, invariant.replaced({i: 0})))
def search_starts(goal: Formula) -> Theorem:
    lowest = t_min.replaced({i: 0})
    first = have(all_of(t_0 > 0, lowest == 0, ~is_bracketed.replaced({i: 0})), SEARCH)
    rest = arc_step.replaced({t: lowest})
    still = have(norm(rest) == 0, at(arc_descends, AT_K | {t: lowest}), first)
    level = (
        cauchy_schwarz(g, rest),
        curvature(B, rest),
        unfold(*(term.replaced({t: lowest}) for term in (arc_linear, arc_decrease))),
    )
    return have(goal, first, have(is_low.replaced({t: lowest}), still, level), unfold(t_bar, power_of_two[0]))


@lemma(implies(all_of(at_an_iterate, i < rejections, invariant), invariant.replaced({i: i + 1})))
def search_goes_on(goal: Formula) -> Theorem:
    lower, upper, trial = (term.replaced({i: i + 1}) for term in (t_min, t_max, t_i))
    tests = [term.replaced({t: t_i}) for term in (meets_2_4, meets_2_6)]
    rule, positive = have(rejection, SEARCH), have((kappa_epp > 0) & (chi > 0))
    limit = have(t_bar * kappa_epp**2 * chi >= 2, have(t_bar >= 2 / (kappa_epp**2 * chi), unfold(t_bar)), positive)
    reasons = at(short_trials_are_bounded, {t: t_i}), limit, positive, at_an_iterate
    small = have(implies((t_i > 0) & ~tests[1], 2 * t_i <= t_bar), reasons)
    same = [
        substitution(new, old, test.replaced({t: new}))
        for new, kept, test in ((lower, t_min, is_low), (upper, t_max, meets_2_4))
        for old in (kept, t_i)
    ]
    held = have(ends_hold.replaced({i: i + 1}), ends_hold, rule, small, same)
    bracketed = is_bracketed.replaced({i: i + 1})
    halved = implies(is_bracketed, bracketed & (2 * (upper - lower) == _width))
    doubled = implies(~is_bracketed, implies(bracketed, upper - lower <= t_bar) & implies(~bracketed, trial == 2 * t_i))
    moves = have(all_of(halved, doubled, t_i > 0, t_i <= t_bar), ends_hold, rule)
    doubling = have(power_of_two[i + 1] == 2 * power)
    return have(goal, held, have(progress.replaced({i: i + 1}), progress, moves, doubling), doubling)


@lemma(implies(at_an_iterate[j], invariant[j].replaced({i: rejections[j]})))
def search_keeps_its_invariant(goal: Formula) -> Theorem:
    """The induction runs over k, so the iteration is called j here."""
    start = have(invariant[j].replaced({i: 0}), at(search_starts, j), GIVEN)
    step = [at(search_goes_on, {k: j, i: k}), at_an_iterate[j]]
    return have(
        goal,
        at(by_induction(invariant.replaced({k: j, i: k}), base=[start], step=step, upto=rejections[j]), rejections[j]),
    )


@proof_of(the_search_ends)
def _(goal: Formula) -> Theorem:
    def last(term: Any) -> Any:
        return term.replaced({i: rejections})

    held = have(last(invariant), at(search_keeps_its_invariant, {j: k}), GIVEN)
    bracket = at(brackets_are_wide, {t: last(t_min), later: last(t_max)})
    wide = have(last(implies(is_bracketed, _width > narrowest)), bracket, have(last(ends_hold), held), GIVEN)
    ranges = have(all_of(t_bar > 0, t_0 > 0), unfold(t_bar), signs, GIVEN)
    positive = have(narrowest > 0, unfold(narrowest), ranges, signs, GIVEN)
    counted = have(last(all_of(power > 0, progress, t_i > 0, t_i <= t_bar)), held)
    return have(goal, counted, wide, positive)
