import logging
import subprocess
import sys
from importlib import metadata

import markdown
import pytest
from little_scores import HOSTILE, flawed, put, song
from lxml import etree
from mkdocs.exceptions import Abort
from sites import WIDE, mkdocs, parsed

import engrave

FENCE = f"~~~musicxml {{}}\n{song(1)}\n~~~"


def convert(text, folder, *others, **config):
    settings = {"engrave": {"base_path": folder, **config}}
    html = markdown.markdown(text, extensions=["engrave", *others], extension_configs=settings)
    return etree.HTML(html)


def heads(element):
    return len(element.xpath(".//*[contains(@class, 'notehead')]"))


def test_both_plug_ins_are_named_engrave():
    for group in ("markdown.extensions", "mkdocs.plugins"):
        assert "engrave" in metadata.entry_points(group=group).names


@pytest.mark.parametrize("others", [(), ("extra", "smarty", "toc")])
def test_images_become_inline_svg_with_their_options(tmp_path, others):
    put(tmp_path / "my song.musicxml", song(40))
    text = (
        '![A \\* &amp; "B"](my%20song.musicxml){ measures=2-3 parts="Voice" no-title .wide }\n\n'
        "Before ![](<my song.musicxml>){measures=1 title=false} after ![a](a.png)\n\n"
        '![whole][s]\n\n[s]: my%20song.musicxml "The caption"'
    )
    page = convert(text, tmp_path, *others)
    excerpt, inside, whole = page.xpath(WIDE)
    assert [heads(svg) for svg in (excerpt, inside, whole)] == [8, 5, 200]
    assert excerpt.findtext("title") == 'A * & "B"'
    assert excerpt.get("fill") == "currentColor"
    assert excerpt.get("style") == "max-width:100%;height:auto"
    assert page[0][0].get("class") == "engrave-score wide"
    assert [child.tag for child in page[0]] == ["div", "p", "figure", "style"]
    assert (page[0][1].text, page[0][1][0].tail) == ("Before ", " after ")
    assert page.xpath("//figcaption/text()") == ["The caption"]
    assert page.xpath("//img/@src") == ["a.png"]


def test_an_excerpt_has_no_title_unless_asked(tmp_path):
    text = "\n\n".join(map(FENCE.format, ("", "measures=1", "measures=1 title")))
    svgs = convert(text, tmp_path).xpath(WIDE)
    assert ["Little Song" in svg.xpath(".//@aria-label") for svg in svgs] == [True, False, True]


def test_fences_are_scores_unless_they_are_examples(tmp_path):
    fence = FENCE.format("parts=Bass")
    indented = "\n".join(f"    {line}" for line in fence.splitlines())
    text = (
        f"{fence}\n\n````markdown\n{fence}\n````\n\nCode:\n\n{indented}\n\n!!! note\n\n{indented}"
    )
    page = convert(text, tmp_path, "fenced_code", "admonition")
    assert [heads(svg) for svg in page.xpath(WIDE)] == [1, 1]
    assert [code.text.strip() for code in page.xpath("//pre/code")] == [fence, fence]
    assert page.xpath("//div[@class='admonition note']/div//svg")


def test_one_score_twice_has_different_ids_and_text_stays_text(tmp_path):
    put(tmp_path / "a.xml", song(1, HOSTILE, ' id="x" href="#y"'))
    page = convert(f"![](a.xml)\n\n![](a.xml)\n\n{FENCE.format(f'alt={HOSTILE!r}')}", tmp_path)
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids)) > 0
    for svg in page.xpath("//svg"):
        links = {use.get("xlink:href")[1:] for use in svg.iter("use")}
        assert links <= set(svg.xpath(".//@id"))
    assert set(page.xpath("//svg/title/text()")) == {HOSTILE}
    assert 'id="x" href="#y"' in {label.strip() for label in page.xpath("//@aria-label")}
    assert not page.xpath("//script | //em | //code")


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("![](missing.mxl)", "missing.mxl"),
        ("![](../secret.xml)", "outside"),
        ("![](%2e%2e/secret.xml)", "outside"),
        ("![](file:secret.xml)", "never from a URL"),
        ("```musicxml\n{secret}\n```", "musicxml block"),
        (FENCE.format("bars=1"), "no option 'bars'"),
        (FENCE.format("width=120%"), "a share up to 100%"),
        (FENCE.format("align=up"), "one of left, right, center"),
    ],
)
def test_a_bad_score_is_logged_and_marked(tmp_path, caplog, text, told):
    secret = put(tmp_path / "secret.xml")
    page = convert(text.format(secret=secret), tmp_path / "docs")
    assert page.xpath("//span[@class='engrave-error']")
    assert not page.xpath("//svg")
    assert told in caplog.text


def test_defaults_are_checked_at_once_and_give_way(tmp_path):
    with pytest.raises(engrave.OptionError):
        convert("", tmp_path, layout="tight")
    text = f"{FENCE.format('')}\n\n{FENCE.format('page-size=a6')}"
    first, second = convert(text, tmp_path, width=80, ink="red").xpath(WIDE)
    assert float(first.get("width").removesuffix("mm")) < 85
    assert (second.get("width"), second.get("fill")) == ("105mm", "#ff0000")


def site(folder, page):
    put(folder / "mkdocs.yml", "site_name: S\nplugins:\n- search\n- engrave:\n    parts: Voice\n")
    put(folder / "docs" / "index.md", "# Home")
    put(folder / "docs" / "guide" / "page.md", page)
    mkdocs(folder)
    return parsed(folder / "site" / "guide" / "page" / "index.html")


def test_a_mkdocs_site(tmp_path, caplog):
    caplog.set_level(logging.INFO, "mkdocs")
    put(tmp_path / "docs" / "guide" / "a.xml", song(1))
    put(tmp_path / "docs" / "b.xml", song(2))
    put(tmp_path / "scores" / "c.xml", flawed())
    page = site(tmp_path, "![](a.xml)\n\n![](/b.xml)\n\n![](../../scores/c.xml)\n\n![](a.xml)")
    assert [heads(svg) for svg in page.xpath(WIDE)] == [4, 8, 16, 4]
    assert len(page.xpath("//@id")) == len(set(page.xpath("//@id")))
    assert "guide/page.md: ../../scores/c.xml: " in caplog.text


def test_a_bad_score_fails_a_strict_site(tmp_path, caplog):
    with pytest.raises(Abort):
        site(tmp_path, "![](missing.mxl)")
    assert "guide/page.md: missing.mxl: " in caplog.text


CAPTION = "In *D*, `f#` and [more](other.md)"


@pytest.mark.parametrize("others", [(), ("extra", "smarty")])
@pytest.mark.parametrize(
    "text",
    [
        f'![](a.xml "{CAPTION}")',
        f'![](a.xml){{ measures=1 caption="{CAPTION}" }}',
        f'![][a]\n\n[a]: a.xml "{CAPTION}"',
        f'~~~abc caption="{CAPTION}"\nCDE\n~~~',
    ],
)
def test_captions_take_markup(tmp_path, text, others):
    put(tmp_path / "a.xml")
    (caption,) = convert(text, tmp_path, *others).xpath("/html/body/figure/figcaption")
    assert [(child.tag, child.text) for child in caption] == [
        ("em", "D"),
        ("code", "f#"),
        ("a", "more"),
    ]


def test_an_abc_fence_needs_no_header_and_can_show_its_source(tmp_path):
    typed = "[FAc]2 [GBd]2 | [CEG]4 |]\nw: <a> *b*"
    page = convert(
        f"- Item\n\n    ```abc source\n    {typed}\n    ```".replace("\nw", "\n    w"), tmp_path
    )
    assert [heads(svg) for svg in page.xpath(WIDE)] == [9]
    assert page.xpath("//li/pre/code/text()") == [typed]


def test_typed_lines_are_kept_except_on_a_phone(tmp_path):
    page = convert("```abc\nGABc dcBA | GABc dcBA |\nG8 |\nA8 |\nB8 |\nG8 |]\n```", tmp_path)
    wide, narrow = (len(svg.xpath(".//*[@class='system']")) for svg in page.xpath("//svg"))
    assert narrow < wide == 5


def test_a_fence_in_a_quotation(tmp_path):
    page = convert("> Sing:\n> ```abc\n> CD\n>\n> E\n> ```\n> Again.", tmp_path, "extra")
    (quotation,) = page.xpath("//blockquote")
    assert ([child.tag for child in quotation], heads(quotation)) == (["p", "div", "p"], 3)


def test_style_and_script_come_once_and_only_when_needed(tmp_path):
    def assets(*options):
        text = "\n\n".join(f"```abc {option}\nC\n```" for option in options)
        return [element.tag for element in convert(text, tmp_path).xpath("//style | //script")]

    assert assets("", "") == []
    assert assets("play", "", "play") == ["style", "script"]


FAULTY = "---\ntitle: Front matter\n---\n\nWords\n\n```abc\nCDEF |\nGA !nonsense! B\n```"


def test_a_fault_in_abc_is_told_at_the_authors_own_line(tmp_path, caplog):
    caplog.set_level(logging.INFO, "mkdocs")
    convert(FAULTY, tmp_path, "meta")
    site(tmp_path, FAULTY.replace("```abc", "```abc parts=1"))
    told = [message for message in caplog.messages if "abc block" in message]
    assert [message.partition(": abc block")[0] for message in told] == [
        "line 9",
        "engrave: guide/page.md:9",
    ]
    assert all(message.endswith("(column 4)") for message in told)


def test_a_mkdocs_page_has_one_player_that_the_search_leaves_out(tmp_path):
    put(tmp_path / "docs" / "b.xml")
    put(tmp_path / "docs" / "guide" / "thick.toml", "stem_width = 0.3")
    page = site(tmp_path, "# T\n\n![](/b.xml){play}\n\n![](/b.xml){play style=thick.toml}")
    assert len(page.xpath("//script[contains(., 'engrave-player')]")) == 1
    assert set(page.xpath(WIDE)[1].xpath(".//*[@class='stem']/@width")) == {"3"}
    for other in ("index.html", "search/search_index.json"):
        assert "engrave-" not in (tmp_path / "site" / other).read_text(encoding="utf-8")


@pytest.mark.parametrize("generator", ["zensical", "mkdocs"])
def test_the_extension_alone_finds_its_page(tmp_path, generator):
    pytest.importorskip(generator)
    put(tmp_path / "mkdocs.yml", "site_name: S\nmarkdown_extensions:\n- engrave:\n    parts: 1\n")
    put(tmp_path / "docs" / "index.md", "# Home")
    put(tmp_path / "docs" / "guide" / "a.xml", song(1))
    put(tmp_path / "scores" / "c.xml", song(2))
    put(
        tmp_path / "docs" / "guide" / "page.md",
        f"{FAULTY}\n\n![](a.xml){{play}}\n\n![](../../scores/c.xml)",
    )
    command = [sys.executable, "-m", generator, "build"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    page = parsed(tmp_path / "site" / "guide" / "page" / "index.html")
    assert [heads(svg) for svg in page.xpath(WIDE)] == [7, 4, 8]
    assert len(page.xpath("//script[contains(., 'engrave-player')]")) == 1
    assert "guide/page.md:9: abc block" in done.stderr
