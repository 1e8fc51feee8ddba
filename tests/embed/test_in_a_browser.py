"""The player and the narrow layout, in Chromium."""

import shutil

import markdown
import pytest
from little_scores import put, song
from lxml import etree
from sites import SPHINX_CONF, mkdocs, sphinx

import engrave

playwright = pytest.importorskip("playwright.sync_api")
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
PHONE, DESKTOP = 375, 1200
STAFF = 6.8 * 96 / 25.4  # pixels
SCALE = ["C4", "D4", "E4", "F4", "G4", "A4", "B4", "C4"]
# Notes each head as it lights up, and each tone as it is scheduled.
WATCH = """
window.lit = []; window.tones = [];
new MutationObserver((changes) => {
  for (const { target } of changes) {
    if (target.matches(".sounding") && target.getBoundingClientRect().width) {
      lit.push([target.dataset.pitch, target.dataset.bar, target.id]);
    }
  }
}).observe(document, { subtree: true, attributeFilter: ["class"] });
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (when) {
  tones.push([Math.round(69 + 12 * Math.log2(this.frequency.value / 440)), when]);
  start.call(this, when);
};
const connect = DynamicsCompressorNode.prototype.connect;
DynamicsCompressorNode.prototype.connect = function (to) {
  connect.call(this, (window.ear = new AnalyserNode(this.context)));
  return connect.call(this, to);
};
window.loudness = () => {
  const samples = new Float32Array(ear.fftSize);
  ear.getFloatTimeDomainData(samples);
  return Math.max(...samples);
};
"""
SHOWN = "[...document.querySelectorAll('svg.engrave')].filter((svg) => svg.checkVisibility())"
STAFF_SIZES = f"{SHOWN}.map((svg) => svg.querySelector('.staff-lines').getScreenCTM().d * 40)"


def quick(bars, **more):
    """A beat lasts a quarter of a second."""
    return song(bars, **more).replace('tempo="60"', 'tempo="240"')


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture
def visit(browser):
    """Opens a file. The test fails if it asks for anything from a network, or if a script
    throws that is not one of the theme's files.
    """
    contexts, faults = [], []

    def opened(path, width=DESKTOP, **settings):
        contexts.append(browser.new_context(viewport={"width": width, "height": 700}, **settings))
        contexts[-1].route("http*://**", lambda route: faults.append(route) or route.abort())
        page = contexts[-1].new_page()
        page.set_default_timeout(15_000)
        page.on("pageerror", lambda error: ".js:" in error.stack or faults.append(error))
        page.add_init_script(WATCH)
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


def saved(folder, source, **options):
    return engrave.render(source, **options).save(folder / "page.html")[0]


def button(page, name, at=0):
    return page.locator("engrave-player").nth(at).get_by_role("button", name=name)


def lit(page, count):
    page.wait_for_function(f"lit.length >= {count}")
    return page.evaluate("lit")


def click_on(page, head):
    head.scroll_into_view_if_needed()
    box = head.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_an_excerpt_sounds_and_lights_its_notes_in_order(tmp_path, visit, width):
    options = {"measures": "2-3", "parts": "Voice", "width": 165, "play": True}
    page = visit(saved(tmp_path, quick(8), **options), width)
    button(page, "Play").click()
    page.wait_for_function("loudness() > 0.02")
    heads = lit(page, 8)
    assert [pitch for pitch, _, _ in heads] == [SCALE[at % 7] for at in range(4, 12)]
    assert [bar for _, bar, _ in heads] == [bar for bar in "23" for _ in range(4)]
    in_the_time_map = [row.id for row in engrave.render(quick(8), **options).time_map()]
    assert ([name for _, _, name in heads] == in_the_time_map) == (width == DESKTOP)
    assert [key for key, _ in page.evaluate("tones")][:5] == [67, 69, 71, 60, 62]
    button(page, "Play").wait_for()  # it ends by itself
    assert page.locator(".sounding").count() == 0


def test_the_keyboard_plays_pauses_and_sets_the_tempo(tmp_path, visit):
    page = visit(saved(tmp_path, song(4), parts="Voice", play=True))
    for key in ("Tab", "Tab", "ArrowRight", "ArrowRight", "Tab", "End"):
        page.keyboard.press(key)
    assert page.get_by_role("slider", name="Tempo").input_value() == "200"
    assert [pitch for pitch, _, _ in lit(page, 2)][:2] == ["D4", "E4"]  # where it would start
    for key in ("Shift+Tab", "Shift+Tab", "Space"):
        page.keyboard.press(key)
    page.wait_for_function("tones.length > 1 && lit.some(([pitch]) => pitch === 'F4')")
    (first, start), (second, then) = page.evaluate("tones")[:2]
    assert (first, second, then - start) == (64, 65, pytest.approx(0.5))

    page.keyboard.press("Enter")
    button(page, "Play").wait_for()
    page.wait_for_function("loudness() < 0.001")
    paused_at = page.evaluate("lit.splice(0).at(-1)[0]")
    assert page.locator(".sounding").count() == 0
    page.keyboard.press("Enter")
    assert lit(page, 1)[0][0] in (paused_at, SCALE[SCALE.index(paused_at) + 1])


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_a_click_on_a_note_starts_there(tmp_path, visit, width):
    page = visit(saved(tmp_path, song(8), play=True), width)
    head = page.locator(".notehead[data-bar='6'][data-part='P1']:visible").nth(2)
    plain = head.evaluate("head => getComputedStyle(head).fill")
    click_on(page, head)
    assert sorted(head[:2] for head in lit(page, 2)[:2]) == [["C3", "6"], ["D4", "6"]]
    assert (
        page.locator(".sounding:visible").first.evaluate("h => getComputedStyle(h).fill") != plain
    )


def test_chosen_pages_play_only_their_own_notes(tmp_path, visit):
    doc = engrave.render(quick(40), page_size="a6", pages=2, parts="Voice", play=True)
    page = visit(doc.save(tmp_path / "page.html")[0])
    button(page, "Play").click()
    assert lit(page, 1)[0][1] == doc.pages[0].boxes("notehead")[0].bar != "1"
    assert page.evaluate("document.querySelector('engrave-player').dataset.tones").startswith(
        "[[0,"
    )


def test_the_page_follows_the_music_until_the_reader_scrolls_away(tmp_path, visit):
    page = visit(saved(tmp_path, quick(30), play=True), PHONE, reduced_motion="reduce")
    systems = page.locator(".system:visible").all()
    last = next(at for at, system in enumerate(systems) if system.bounding_box()["y"] > 700) - 1
    click_on(page, systems[last - 1].locator(".notehead[data-part='P1']").last)
    page.wait_for_function("scrollY > 0")
    page.evaluate("scrollTo(0, 1e6); lit.length = 0")
    end = page.evaluate("scrollY")
    lit(page, 12)
    assert page.evaluate("scrollY") == end
    playwright.expect(button(page, "Pause")).to_be_in_viewport()


def test_without_script_the_score_shows_and_fits(tmp_path, visit):
    page = visit(saved(tmp_path, song(8), play=True), PHONE, java_script_enabled=False)
    assert page.locator(".notehead:visible").count() == 40
    assert page.locator("svg.engrave:visible").bounding_box()["width"] <= PHONE
    assert page.get_by_role("button").count() == 0
    assert page.evaluate(STAFF_SIZES)[0] >= 0.8 * STAFF


@pytest.fixture(scope="module")
def lessons(tmp_path_factory):
    """One page from each generator: the same score to play twice, and once at half the width."""
    site = tmp_path_factory.mktemp("lessons")
    put(site / "docs" / "a.xml", song(8, lyric="lovely"))
    options = [":play:", ":play:\n   :caption: *Again*", ":width: 50%\n   :align: right"]
    put(site / "conf.py", f"{SPHINX_CONF}include_patterns = ['index.rst']")
    put(
        site / "index.rst",
        "A\n=" + "".join(f"\n\n.. musicxml:: docs/a.xml\n   {o}" for o in options),
    )
    assert sphinx(site) == ""
    text = '![](a.xml){play}\n\n![](a.xml "*Again*"){play}\n\n![](a.xml){width=50% align=right}'
    put(site / "docs" / "index.md", text)
    put(
        site / "mkdocs.yml",
        "site_name: S\ntheme: {name: mkdocs, highlightjs: false}\nplugins: [engrave]",
    )
    mkdocs(site)
    settings = {"engrave": {"base_path": site / "docs"}}
    body = markdown.markdown(text, extensions=["engrave"], extension_configs=settings)
    cells = [engrave.render(site / "docs" / "a.xml", play=at < 2)._repr_html_() for at in range(3)]
    return {
        "sphinx": site / "_build" / "html" / "index.html",
        "mkdocs": site / "site" / "index.html",
        "markdown": put(site / "plain.html", f"<!DOCTYPE html>{body}"),
        "notebook": put(site / "cells.html", f"<!DOCTYPE html>{''.join(cells)}"),
    }


@pytest.mark.parametrize("kind", ["sphinx", "mkdocs", "markdown", "notebook"])
def test_the_staff_keeps_four_fifths_of_its_size_at_any_width(lessons, visit, kind):
    page = visit(lessons[kind], java_script_enabled=False)
    assert page.evaluate(STAFF_SIZES)[0] == pytest.approx(STAFF, rel=0.01)
    for width in (900, 700, 600, 540, 480, 414, PHONE, 360):
        page.set_viewport_size({"width": width, "height": 700})
        sizes = page.evaluate(STAFF_SIZES)
        assert len(sizes) == 3
        assert min(sizes) >= 0.799 * STAFF, width
        boxes = page.evaluate(f"{SHOWN}.map((svg) => svg.getBoundingClientRect())")
        assert all(0 <= box["x"] <= width - box["width"] for box in boxes), width


@pytest.mark.parametrize("kind", ["sphinx", "mkdocs", "markdown", "notebook"])
def test_of_many_scores_one_plays_at_a_time(lessons, visit, kind):
    page = visit(lessons[kind], PHONE)
    first, second = page.locator("engrave-player").all()
    button(page, "Play").click()
    first.locator(".sounding:visible").first.wait_for()
    assert second.locator(".sounding").count() == 0
    button(page, "Play", 1).click()
    second.locator(".sounding:visible").first.wait_for()
    assert first.locator(".sounding").count() == 0
    assert button(page, "Play").is_visible()


@pytest.mark.parametrize("kind", ["sphinx", "mkdocs", "markdown"])
def test_a_share_of_the_column_floats_like_an_image(lessons, visit, kind):
    last = visit(lessons[kind]).locator(".engrave-score").last
    box, column = (
        last.locator("svg:visible").bounding_box(),
        last.evaluate(
            """score => {
          const around = score.parentElement, style = getComputedStyle(around);
          const { left, right } = around.getBoundingClientRect();
          return [left + parseFloat(style.paddingLeft), right - parseFloat(style.paddingRight)];
        }"""
        ),
    )
    assert box["width"] == pytest.approx((column[1] - column[0]) / 2, abs=1)
    assert box["x"] + box["width"] == pytest.approx(column[1], abs=20)  # a theme's margin


def test_a_figure_of_half_the_column_takes_all_of_a_phone_s(tmp_path, visit):
    put(tmp_path / "a.xml", song(8))
    put(tmp_path / "conf.py", SPHINX_CONF)
    put(tmp_path / "index.rst", "A\n=\n\n.. figure:: a.xml\n   :figwidth: 50%\n\n   Half")
    assert sphinx(tmp_path) == ""
    page = visit(tmp_path / "_build" / "html" / "index.html", java_script_enabled=False)
    page.set_viewport_size({"width": PHONE, "height": 700})
    assert min(page.evaluate(STAFF_SIZES)) >= 0.799 * STAFF


def untrusted(html):
    """As Jupyter cleans an output: the tags that it does not know go, and their content stays."""
    tree = etree.HTML(html)
    etree.strip_elements(tree, "script", "style", with_tail=False)
    known = {"html", "body", "div", "span", "p", "img"}
    etree.strip_tags(tree, *{element.tag for element in tree.iter()} - known)
    return etree.tostring(tree, method="html", encoding=str)


@pytest.mark.parametrize("whole", [True, False], ids=["document", "page"])
def test_a_notebook_that_is_not_trusted_shows_an_image_and_nothing_else(visit, tmp_path, whole):
    doc = engrave.render(song(8), play=True)
    html = (doc if whole else doc.pages[0])._repr_html_()
    page = visit(put(tmp_path / "trusted.html", f"<!DOCTYPE html>{html}"))
    assert (page.locator("img").count(), page.evaluate(f"{SHOWN}.length")) == (0, 1)
    page = visit(put(tmp_path / "untrusted.html", f"<!DOCTYPE html>{untrusted(html)}"))
    assert page.evaluate(f"{SHOWN}.length") == 0
    assert page.evaluate("document.images[0].naturalWidth") > 500
    assert page.locator("img").bounding_box()["y"] < 20
