"""What depends on the browser, again in headless Firefox. Playwright drives only its own build, so Marionette does."""

import json
import shutil

import pytest
from report_sample import built_site

marionette = pytest.importorskip("marionette_driver", reason="the Firefox test needs `make peers`")
FIREFOX = next(filter(None, map(shutil.which, ("firefox-esr", "firefox"))), None)
pytestmark = [
    pytest.mark.skipif(not FIREFOX, reason="the Firefox test needs Firefox on PATH"),
    pytest.mark.xdist_group("firefox"),
]
SHOWN = "return [...document.querySelectorAll('.claims tbody tr:not([hidden])')].map(row => row.dataset.id.slice(8))"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built_site(tmp_path_factory.mktemp("site"))


@pytest.fixture(scope="module")
def firefox(site):
    saving = {"browser.download.folderList": 2, "browser.download.dir": str(site.parent / "saved")}
    options = {"headless": True, "port": 0, "prefs": saving, "gecko_log": str(site.parent / "gecko.log")}
    browser = marionette.marionette.Marionette(bin=FIREFOX, **options)
    browser.start_session()
    yield browser
    browser.quit(in_app=False)
    browser.cleanup()


def find(firefox, selector):
    return firefox.find_elements("css selector", selector)[-1]


def until(firefox, condition):
    return marionette.Wait(firefox, timeout=20).until(lambda _: condition())


@pytest.mark.parametrize(("words", "expected"), [("lemma 1", ["lemma-1"]), ("erratum", ["lemma-2/a", "lemma-2/b"])])
def test_a_search_finds_what_it_names_and_no_more(firefox, site, words, expected):
    firefox.navigate("about:blank")
    firefox.navigate((site / "index.html").as_uri())
    find(firefox, "[name=search]").send_keys(words)
    assert firefox.execute_script(SHOWN) == expected


def test_going_back_restores_the_table_and_the_place(firefox, site):
    firefox.navigate("about:blank")
    firefox.navigate((site / "index.html").as_uri())
    find(firefox, "[name=search]").send_keys("lemma")
    find(firefox, ".claims thead button").click()
    link = find(firefox, ".claims tbody tr:not([hidden]) th > a")
    place = firefox.execute_script("arguments[0].scrollIntoView({block: 'center'}); return window.scrollY", [link])
    order = firefox.execute_script(SHOWN)
    link.click()
    firefox.go_back()
    until(firefox, lambda: abs(firefox.execute_script("return window.scrollY") - place) < 2)
    assert firefox.execute_script(SHOWN) == order and place > 1000


def test_the_notebook_is_saved_and_not_shown(firefox, site):
    firefox.navigate((site / "findings" / "squares--lemma-2--a.html").as_uri())
    find(firefox, "[download]").click()
    saved = site.parent / "saved" / "squares--lemma-2--a.ipynb"
    until(firefox, lambda: saved.exists() and saved.stat().st_size)
    assert json.loads(saved.read_text("utf-8"))["nbformat"] == 4


def test_each_label_of_the_graph_fits_its_box(firefox, site):
    firefox.navigate((site / "papers" / "squares.html").as_uri())
    until(firefox, lambda: firefox.execute_script("return document.fonts.status") == "loaded")
    widths = firefox.execute_script(
        "return [...document.querySelectorAll('.node')]"
        ".map(node => ['text', 'rect'].map(part => node.querySelector(part).getBBox().width))"
    )
    assert widths and all(text < box for text, box in widths)
