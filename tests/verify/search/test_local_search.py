from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from helpers import check, instances
from mpmath import mp

from theorems.arc.section_3_cauchy import cauchy_decrease
from verify import at_most, claim
from verify.language.settings import Settings
from verify.mutation import measurements
from verify.search.local_search import search_locally
from verify.search.survey import survey
from verify.search.tally import Tally


def points(draw):
    return draw.vector("x", 4, -3, 3)


def peak(x):
    """Largest, at 1, in a place that no round number reaches."""
    return 1 / (1 + sum((a - mp.sqrt(i + 2) / 3) ** 2 for i, a in enumerate(x)))


def below(constant):
    @claim("Lemma", given=points)
    def bounded(x):
        yield at_most(peak(x), 1, constant=constant)

    return bounded


def stream(seed):
    drawn = instances(lambda draw: draw.vector("x", 30, -3, 3), 150, seed=seed)
    return [list(instance.choices.values()) for instance in drawn]


def test_the_stream_depends_on_the_seed_alone():
    assert stream(0) == stream(0) != stream(1)


def test_instances_are_not_near_copies_of_each_other():
    alike = [sum(a == b for a, b in zip(one, other)) > 20 for one, other in pairwise(stream(0))]
    assert sum(alike) < 15


def test_the_local_search_finds_a_sharp_constant():
    assert 0.9999 < float(check(below(2), "default")["constant"]["empirical"]) <= 1


def test_the_local_search_finds_a_counterexample_that_sampling_misses():
    almost = below(Fraction(999, 1000))
    assert check(replace(almost, effort=0), "default")["verdict"] == "holds"
    assert check(almost, "default")["verdict"] == "refuted"


def test_the_sharp_cauchy_constant_is_bracketed_within_one_percent():
    constant, sharp = check(cauchy_decrease, "default")["constant"], (8 * 2**0.5 - 10) / 3
    assert 0.99 * sharp < float(constant["proved"]) <= sharp <= float(constant["empirical"]) < 1.01 * sharp


def test_a_claim_is_refuted_only_when_tightened_past_its_true_extreme():
    loose = below(2)
    for tightness, refuted in (("0.5", True), ("0.6", False)):
        records = {loose.id: {"tightness": tightness, "constant": {"printed": "2"}}}
        assert measurements.tightened([loose], records, Settings(seed=1))[0]["refuted"] is refuted


def test_more_effort_moves_several_choices_at_once():
    def switches(draw):
        return [draw.choice(f"switch.{i}", range(3)) for i in range(16)]

    @claim("Lemma", given=switches)
    def has_a_false_peak(values):
        """From all zeros, every single change leads downhill."""
        corner = values[:3] == [2, 2, 2] and not any(values[3:])
        yield at_most(3 if corner else Fraction(1, 1 + sum(values)), 2, constant=1)

    assert check(has_a_false_peak, "default")["verdict"] == "holds"
    assert check(replace(has_a_false_peak, effort=30), "default")["verdict"] == "refuted"


def test_the_search_ends_once_a_proved_bound_is_attained():
    seen = []

    @claim("Lemma", given=points)
    def attained(x):
        seen.append(x)
        yield at_most(min(2 * peak(x), 1), 1, constant=1)

    def evaluations(is_proved):
        (tally,) = survey([Tally(attained, Settings())])
        seen.clear()
        search_locally(tally, aimed=False, is_proved=is_proved)
        assert tally.leaders[0].measured.tightness == 1
        return len(seen)

    assert 2 * evaluations(True) < evaluations(False)
