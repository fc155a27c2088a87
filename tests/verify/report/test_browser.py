"""The report in headless Chromium, opened from disk with the network blocked."""

import re
import shutil

import pytest
from report_sample import MARKUP, NOTEBOOK, STRENGTH, sample

from verify.report import build_report, run_notebooks

playwright = pytest.importorskip("playwright.sync_api", reason="the browser test needs playwright")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = [
    pytest.mark.skipif(not CHROMIUM, reason="the browser test needs Chromium on PATH"),
    pytest.mark.xdist_group("browser"),
]
PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    results = sample(NOTEBOOK, rates=True) | {"strength": STRENGTH}
    run_notebooks(results)
    return build_report(results, tmp_path_factory.mktemp("site")).parent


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
    assert links <= targets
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
    assert shown(page)[0] == "lemma-2/a" and shown(page)[-2:] == ["lemma-1", "lemma-9"]


def test_focus_on_a_result_lights_its_arcs(page, site):
    page.goto((site / "papers" / "squares.html").as_uri())
    page.locator(".node", has_text="Lemma 3").focus()
    assert page.locator("path.lit").count() == 2 < page.locator(".graph path").count()
