"""The report in headless Chromium, opened from disk with the network blocked."""

import json
import re
import shutil

import pytest
from report_sample import MARKUP, built_site

playwright = pytest.importorskip("playwright.sync_api", reason="the browser test needs playwright")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="the browser test needs Chromium on PATH"),
    pytest.mark.xdist_group("browser"),
]
PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built_site(tmp_path_factory.mktemp("site"))


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, site):
    """The front page. A console error, or a request that fails or leaves the disk, fails the test."""
    page, problems = browser.new_page(offline=True), []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("requestfailed", problems.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request))
    page.goto((site / "index.html").as_uri())
    yield page
    page.close()
    assert problems == []


def shown(page):
    return page.locator(".claims tbody tr:visible").evaluate_all("rows => rows.map(row => row.dataset.id.slice(8))")


def test_every_page_is_whole_typeset_and_fits_a_phone(page, site):
    page.set_viewport_size(PHONE)
    links, targets = set(), {file.as_uri() for kind in ("*.ipynb", "*.smt2") for file in site.rglob(kind)}
    pages = [file for file in site.rglob("*.html") if 'http-equiv="refresh"' not in file.read_text("utf-8")]
    for file in pages:
        page.goto(file.as_uri())
        page.evaluate("document.fonts.ready")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], file
        assert not page.locator("b, main script, img:not(.rate img), math [href]").count(), file
        links.update(page.evaluate("[...document.links].map(link => link.href)"))
        targets.update(
            page.evaluate(
                "[location.href, ...[...document.querySelectorAll('[id]')].map(e => `${location.href}#${e.id}`)]"
            )
        )
        page.evaluate("document.querySelectorAll('.python, .command').forEach(code => code.remove())")
        assert not re.search(r"[\\$]", page.text_content("body")), file
    assert {link for link in links if not link.startswith("data:")} <= targets
    assert {file.as_uri() for file in pages} <= links


def test_markup_shows_as_text(page, site):
    page.goto((site / "claims" / "squares--lemma-3.html").as_uri())
    assert "<script>console.error(2)</script>" in page.inner_text(".statement")
    assert "</math><b>bold</b>" in page.text_content(".statement mtext")
    assert MARKUP in page.inner_text(".facts")


def test_search_and_filters_narrow_the_table(page):
    page.get_by_label("Search").fill("BOUNDED set")
    assert shown(page) == ["lemma-1"]
    page.get_by_label("Search").fill("lemma 2")
    assert shown(page) == ["lemma-2/a", "lemma-2/a~repaired", "lemma-2/b"]
    page.select_option("[name=verdict]", "refuted")
    assert shown(page) == ["lemma-2/a", "lemma-2/b"]
    page.select_option("[name=form]", "variant")
    assert shown(page) == [] and page.inner_text("output") == "No claim matches"


def test_the_keyboard_sorts_both_ways_with_blanks_last(page):
    page.get_by_role("button", name="Tightness").press("Enter")
    rising = shown(page)
    page.keyboard.press("Enter")
    assert rising.index("lemma-1") < rising.index("lemma-3") < rising.index("theorem-5") < rising.index("lemma-7")
    assert [name for name in shown(page) if name in ("lemma-1", "theorem-5", "lemma-7")] == [
        "theorem-5",
        "lemma-1",
        "lemma-7",
    ]
    page.get_by_role("button", name="Verdict").press("Enter")
    assert shown(page)[0] == "lemma-2/a" and shown(page)[-2:] == ["lemma-9", "lemma-11"]


def test_focus_on_a_result_lights_its_arcs(page, site):
    page.goto((site / "papers" / "squares.html").as_uri())
    page.locator(".node", has_text="Lemma 3").focus()
    assert page.locator("path.lit").count() == 2 < page.locator(".graph path").count()


@pytest.mark.parametrize(
    ("field", "value", "expected"),
    [
        ("search", "lemma 1", ["lemma-1"]),
        ("search", "erratum", ["lemma-2/a", "lemma-2/b"]),
        ("verdict", "erratum", ["lemma-2/a", "lemma-2/b"]),
        ("verdict", "reading", ["lemma-10"]),
        ("verdict", "refuted", ["lemma-2/a", "lemma-2/b", "theorem-5", "lemma-9", "remark-unexplained"]),
    ],
)
def test_a_search_or_a_filter_finds_what_it_names_and_no_more(page, field, value, expected):
    (page.fill if field == "search" else page.select_option)(f"[name={field}]", value)
    assert shown(page) == expected


def test_going_back_restores_the_table_and_the_place(page):
    page.set_viewport_size(PHONE)
    page.get_by_label("Search").fill("lemma")
    page.get_by_role("button", name="Tightness").click()
    link = page.locator(".claims tbody tr:visible th > a").last
    link.scroll_into_view_if_needed()
    order, place = shown(page), page.evaluate("scrollY")
    link.click()
    page.wait_for_url("**/claims/*")
    page.evaluate("setTimeout(() => history.back())")
    page.wait_for_function(f"document.querySelector('[aria-sort]') && Math.abs(scrollY - {place}) < 2")
    assert shown(page) == order and place > 1000


def test_the_notebook_is_saved_and_not_shown(page, site):
    page.goto((site / "findings" / "squares--lemma-2--a.html").as_uri())
    with page.expect_download() as download:
        page.get_by_text("Download it as .ipynb").click()
    assert download.value.suggested_filename == "squares--lemma-2--a.ipynb"
    assert json.loads(download.value.path().read_text("utf-8"))["nbformat"] == 4


def test_each_label_of_the_graph_fits_its_box(page, site):
    page.goto((site / "papers" / "squares.html").as_uri())
    page.evaluate("document.fonts.ready")
    widths = "nodes => nodes.map(node => ['text', 'rect'].map(part => node.querySelector(part).getBBox().width))"
    assert all(text < box for text, box in page.locator(".node").evaluate_all(widths))


def test_a_proof_shows_its_induction_and_names_each_reason(page, site):
    page.goto((site / "claims" / "squares--lemma-11.html").as_uri())
    reasons = [" ".join(text.split()) for text in page.locator(".steps .aside:last-child").all_text_contents()]
    assert reasons[0].startswith("Base case. by the definition of")
    assert reasons[1].startswith("Inductive step. by Step 3 of Algorithm 1")
    assert reasons[2].startswith("By induction on k, from line 1, line 2")
    assert len(reasons) == 4 and "by line 3, the hypothesis" in reasons[3]


def test_a_false_result_says_so_on_its_papers_page(page, site):
    page.goto((site / "papers" / "squares.html").as_uri())
    assert "false as printed" in page.inner_text("#lemma-9 h3") and "false" not in page.inner_text("#lemma-11 h3")


def test_a_constant_reads_the_same_in_the_table_and_on_its_page(page, site):
    page.goto((site / "constants.html").as_uri())
    printed, proved, attained, sharp = page.locator("[data-id='squares/lemma-1'] [data-label]").all_inner_texts()
    assert (printed, attained, sharp) == ("8", "4", "yes")
    page.goto((site / "claims" / "squares--lemma-1.html").as_uri())
    assert f"constant {proved} is sharp" in page.inner_text(".sentence")
