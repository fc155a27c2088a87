"""The bottom lines of the five papers, built from their terms as if each main claim had been proved."""

import pytest

from verify.proof.export import statement_record
from verify.proof.prover import prove
from verify.report import bottom_line, constants
from verify.report.run import Run
from verify.results.prose import plain
from verify.run import catalog, records


def record_of(claim_id):
    claim = next(claim for claim in catalog.select([claim_id])[0] if claim.id == claim_id)
    return records.declaration(claim, "proved") | {"formal": statement_record(claim, prove(claim))}


@pytest.mark.parametrize(
    ("claim_id", "said", "unsaid"),
    [
        ("cocarc/theorem-4.2/total", "ε ≤ min(1, (γ_2 κ_suc^2)/σ_0)", "added"),
        ("arc-convex/theorem-2.5/39", "AF.4 on rejected steps (added)", "everywhere"),
        ("trace/theorem-3.25/3.22", "σ^γ ≤ σ_max, then steep_N ≤ K(ε, σ_max) = 1 + (K_σ", "added"),
        ("short-step/theorem-3.6/criticality~repaired", "For Algorithm 2.1 under A.2 and A.3", "stricter"),
    ],
)
def test_a_bottom_line_has_the_conditions_of_its_term_and_the_hypotheses_of_its_proof(claim_id, said, unsaid):
    sentence = plain(bottom_line.sentence(Run({"claims": [record_of(claim_id)]}).claims[claim_id]))
    assert said in sentence and unsaid not in sentence


@pytest.mark.parametrize(
    ("claim_id", "text", "names"),
    [
        ("trace/theorem-3.25/3.22", r"$K_\sigma + K_{\mathcal C}$", [r"K_\sigma", r"K_{\mathcal{C}}"]),
        ("short-step/theorem-3.6/3.11", r"$\chi \le \phi$ or $\psi$", [r"\chi", r"\phi_", r"\psi"]),
    ],
)
def test_the_symbols_of_a_text_are_found_in_the_notation(claim_id, text, names):
    found = Run({"claims": [record_of(claim_id)]}).papers[0].mentioned(text)
    assert sorted(name for name in names for entry in found if entry["name"].startswith(name)) == sorted(names)
    assert len(found) == len(names)


@pytest.mark.parametrize(("other", "expected"), [("x", ("152.7", "21", "0.8")), ("y", ("152.7", "152.7", "0.5"))])
def test_a_claim_shares_its_constant_with_a_form_that_sharpens_the_same_inequality(other, expected):
    def entry(key, printed, attained, side):
        formal = {"inequalities": [f"w ≤ {side}"], "hypotheses": [], "notation": []}
        constant = {"printed": printed, "empirical": attained}
        return {"id": key, "verdict": "proved", "tightness": "0.1", "constant": constant, "formal": formal}

    run = Run({"claims": [entry("p/l/1", "152.735", "0.5", "x"), entry("p/l/1~sharpened", "21", "0.8", other)]})
    constant = constants.of_claim(run.claims["p/l/1"])
    assert (constant.printed, constant.proved, constant.attained) == expected
