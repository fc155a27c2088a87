import re

import pytest
from bs4 import BeautifulSoup

import theorems
from verify.proof.export import statement_record
from verify.report.notebooks import from_script
from verify.report.text import number, prose, rough
from verify.results.prose import plain
from verify.run import catalog


def parsed(text):
    return BeautifulSoup(prose(text), "html.parser")


@pytest.mark.parametrize(
    ("tex", "shown"),
    [(r"$\mathcal S_j \subseteq \mathbb R$", "𝒮j⊆ℝ"), (r"$a<b$ and $c>d$", "a<b and c>d"), (r"\$5 or $6", "$5 or $6")],
)
def test_formulas_are_typeset(tex, shown):
    assert parsed(tex).get_text() == shown


@pytest.mark.parametrize("tex", [r"\frac{1}", r"\nosuchcommand x", "x^", r"\left( <b>"])
def test_tex_that_does_not_parse_is_shown_as_typed(tex):
    assert parsed(f"${tex}$").select_one("code.unparsed").get_text() == tex


@pytest.mark.parametrize(
    "text",
    ["<b>x</b>", "`<b>x</b>`", r"$\text{<b>x</b>}$", r"$\text{&#x3C;b&#x3E;x}$", r"$\style{color:red}{\href{u}{x}}$"],
)
def test_markup_stays_text(text):
    page = parsed(text)
    assert "x" in page.get_text() and not page.select("b, [style], [href]")


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        ("1.0e-12", "10<sup>−12</sup>"),
        ("-2.5e+8", "−2.5×10<sup>8</sup>"),
        ("+inf", "∞"),
        ("1.000000012", "1+1.2×10<sup>−8</sup>"),
    ],
)
def test_numbers_keep_every_digit(value, shown):
    assert number(value) == shown


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [
        ("0.269109", "0.26", "0.27"),
        ("2.19e-6", "2.1e-6", "2.2e-6"),
        ("1.00000001234", "1.000000012", "1.1"),
        ("1", "1", "1"),
    ],
)
def test_a_rounded_bound_is_still_a_bound(value, down, up):
    assert (rough(value), rough(value, up=True)) == (down, up)


def test_a_formula_reads_on_a_terminal():
    assert plain(r"within $\lceil\kappa_S\epsilon^{-3/2}\rceil$") == "within ⌈κ_S ε^(−3/2)⌉"


@pytest.mark.parametrize("key", theorems.PAPERS)
def test_a_paper_names_its_main_claims_and_grades_its_findings(key):
    claims = catalog.built_in([key])
    assert set(claims[0].paper.results) <= set(claims[0].paper.hypotheses)
    assert set() < set(claims[0].paper.main_claims) <= {claim.id for claim in claims}
    for finding in (claim.finding for claim in claims if claim.finding):
        assert finding.severity and finding.cost and finding.name, finding.summary
        assert finding.corrections or finding.severity != "erratum", finding.summary


def texts_of(key):
    for claim in catalog.built_in([key]):
        yield from (claim.statement, claim.reading, claim.note, claim.given.__doc__, *claim.paper.notes)
        yield from (premise.function.__doc__ for premise in claim.proof)
        if finding := claim.finding:
            yield from (finding.summary, finding.explanation, finding.prior_work)
            yield from (finding.name, *(part for line in finding.corrections for part in line))
            script = (claim.path.parent / "notebooks" / finding.notebook).read_text("utf-8")
            yield from (cell.source for cell in from_script(script).cells if cell.cell_type == "markdown")
        if claim.formal:
            record = statement_record(claim, None)
            yield from (f"${tex}$" for tex in (*record["conditions"], record["conclusion"]))
            yield from (*record["meanings"].values(), *(rule["text"] for rule in record["hypotheses"]))
            yield from (f"${entry['formula']}$" for entry in (record, *record["hypotheses"]))
            yield from (f"${entry['name']} {entry['definition']}$ {entry['about']}" for entry in record["notation"])


@pytest.mark.parametrize("key", theorems.PAPERS)
def test_no_text_of_a_paper_leaves_raw_tex(key):
    assert [text for text in set(texts_of(key)) if text and re.search(r"[\\$]|unparsed", prose(text))] == []
