"""The `fonts` option, synthesised styles, and the kinds of font file."""

import io
import shutil
import subprocess
import sys
from contextlib import closing

import pypdfium2
import pytest
from approved import GOLDEN, ROOT, check, draw
from fontTools.ttLib import TTCollection, TTFont
from made_fonts import build_font, build_variable_font, faces, in_four_styles, score
from PIL import Image, ImageChops, ImageFilter

import engrave
from engrave.typeface import installed
from engrave.typeface.face import SLANT


def styles(source, **options):
    return [(f.path.stem, f.cut.emboldened, f.cut.slanted) for f in faces(source, **options)]


def stem(family, **options):
    return faces(score((f"font-family='{family}'", "HELLO")), **options)[0].path.stem


def read_pdf(data, width):
    with closing(pypdfium2.PdfDocument(data)) as document:
        page = document[0]
        image = page.render(scale=width / page.get_width()).to_pil().convert("L")
        return page.get_textpage().get_text_bounded(), image


def assert_alike(first, second):
    first, second = (
        each.convert("L").crop((0, 0, *first.size)).filter(ImageFilter.BoxBlur(1))
        for each in (first, second)
    )
    assert first.getextrema()[0] == 0
    assert ImageChops.difference(first, second).getextrema()[1] < 110


def assert_pdf_shows_what_png_does(document, text):
    found, image = read_pdf(document.pdf(), 1800)
    assert "".join(found.split()) == text
    assert_alike(Image.open(io.BytesIO(document.pages[0].png(width=1800))), image)


def test_a_named_family_is_found_with_its_styles(tmp_path):
    for name, weight, italic in (("r", 400, 0), ("i", 400, 1), ("b", 700, 0), ("bi", 700, 1)):
        build_font(tmp_path / "deep" / f"{name}.ttf", "Own Face", weight=weight, italic=italic)
    build_font(tmp_path / "a-light.ttf", "Own Face", weight=300)
    found = styles(in_four_styles("Own Face"), fonts=tmp_path)
    assert found == [(name, False, False) for name in ("r", "i", "b", "bi")]


def test_installed_fonts_count_only_when_asked_for(tmp_path, monkeypatch, request):
    build_font(tmp_path / "own.ttf", "Garamond")
    monkeypatch.setattr(installed, "font_folders", lambda: [tmp_path])
    installed.installed_fonts.cache_clear()
    request.addfinalizer(installed.installed_fonts.cache_clear)
    assert [stem("Garamond", fonts="system"), stem("Garamond")] == [
        "own",
        "LiberationSerif-Regular",
    ]


@pytest.mark.parametrize(
    ("named", "file"),
    [
        ("own  face", "own"),
        ("OwnFace", "own"),
        ("ＭＳ 明朝", "own"),
        ("Own Face Bold", "own"),
        ("Own Face Light", "light"),
        ("OwnFace-Lt", "light"),
        ("Unheard Of, Own Face, serif", "own"),
        ("Edwin, Own Face", "edwin-roman"),
        ("Arial", "LiberationSans-Regular"),
    ],
)
def test_the_names_that_find_a_font(tmp_path, named, file):
    build_font(tmp_path / "own.ttf", {"en": "Own Face", "ja": "MS 明朝"})
    names = {"typographicFamily": "Own Face", "psName": "OwnFace-Lt"}
    build_font(tmp_path / "light.ttf", "Own Face Light", weight=300, names=names)
    assert stem(named, fonts=tmp_path) == file


def test_the_first_folder_wins_and_a_new_file_is_noticed(tmp_path):
    folders = [tmp_path / "z", tmp_path / "a"]
    build_font(folders[0] / "other.ttf", "Other")
    build_font(folders[1] / "second.ttf", "Own")
    (folders[0] / "broken.ttf").write_text("not a font")
    assert stem("Own", fonts=folders) == "second"
    build_font(folders[0] / "first.ttf", "Own")
    assert stem("Own", fonts=folders) == "first"


def test_the_folders_also_serve_defaults_options_and_missing_characters(tmp_path):
    build_font(tmp_path / "own.ttf", "Own", "HELO夜")
    named = score(("", "HELLO"), defaults="<word-font font-family='Own'/>")
    for source, options in ((named, {}), (score(("", "HELLO")), {"text_font": "Own"})):
        assert faces(source, fonts=tmp_path, **options)[0].path.stem == "own"
    assert faces(score(("", "夜")), fonts=tmp_path)[0].path.stem == "own"


def test_only_what_a_family_lacks_is_synthesised(tmp_path):
    build_font(tmp_path / "r.ttf", "Own")
    alone = [("r", bold, italic) for bold in (False, True) for italic in (False, True)]
    assert styles(in_four_styles("Own"), fonts=tmp_path) == alone
    build_font(tmp_path / "b.ttf", "Own", weight=700)
    with_bold = [*alone[:2], ("b", False, False), ("b", False, True)]
    assert styles(in_four_styles("Own"), fonts=tmp_path) == with_bold


def test_synthesised_letters_are_measured_as_they_are_drawn(tmp_path):
    build_font(tmp_path / "r.ttf", "Own")
    regular, italic, bold, _ = faces(in_four_styles("Own"), fonts=tmp_path)
    gid = regular.gid(ord("H"))
    _, top, right, _ = regular.box(gid)
    assert max(italic.outline(gid)[1][::2]) == pytest.approx(right - top * SLANT, abs=0.002)
    assert italic.box(gid)[2] == pytest.approx(right - top * SLANT, abs=0.002)
    assert bold.advance(gid) - regular.advance(gid) == pytest.approx(0.032)


@pytest.mark.parametrize("cff", [False, True])
def test_synthesised_styles_are_alike_in_every_format_and_can_be_searched(tmp_path, cff):
    build_font(tmp_path / "r.otf", "Own", cff=cff)
    document = engrave.render(in_four_styles("Own", 14), fonts=tmp_path, width=180)
    assert_pdf_shows_what_png_does(document, "HELLO" * 4)
    if shutil.which("rsvg-convert"):
        command, page = ["rsvg-convert", "-b", "white", "-w", "1800"], document.pages[0]
        drawn = subprocess.run(command, input=page.svg().encode(), capture_output=True).stdout
        assert_alike(Image.open(io.BytesIO(page.png(width=1800))), Image.open(io.BytesIO(drawn)))


@pytest.mark.parametrize("flavor", ["woff", "woff2"])
def test_web_fonts(tmp_path, flavor):
    path = build_font(tmp_path / f"own.{flavor}", "Own", flavor=flavor)
    assert stem("Own", fonts=tmp_path) == stem("", text_font=path) == "own"
    document = engrave.render(score(("", "HELLO")), text_font=path, width=120)
    assert_pdf_shows_what_png_does(document, "HELLO")


def test_woff2_without_brotli_says_so(tmp_path, monkeypatch):
    build_font(tmp_path / "own.woff2", "Own", flavor="woff2")
    monkeypatch.setattr("fontTools.ttLib.woff2.haveBrotli", False)
    with pytest.raises(engrave.FontError, match="pip install brotli"):
        stem("Own", fonts=tmp_path)


def test_a_collection(tmp_path):
    collection = TTCollection()
    collection.fonts = [TTFont(build_font(tmp_path / name, name)) for name in ("One", "Two")]
    collection.save(tmp_path / "both.ttc")
    assert faces(in_four_styles("Two"), fonts=tmp_path)[0].cut.number == 1


@pytest.mark.parametrize("cff", [False, True])
def test_a_variable_font_gives_true_weights(tmp_path, cff):
    build_variable_font(tmp_path / "own.otf", "Own", cff)
    regular, _, bold, _ = faces(in_four_styles("Own"), fonts=tmp_path)
    medium = faces(in_four_styles("Own Medium"), fonts=tmp_path)[0]
    stitches = [face.cap_height * 1000 - 4 * 140 for face in (regular, medium, bold)]
    assert stitches == pytest.approx([80, 100, 140])
    document = engrave.render(in_four_styles("Own", 14), fonts=tmp_path, width=180)
    assert_pdf_shows_what_png_does(document, "HELLO" * 4)


@pytest.mark.parametrize("flavor", [None, "woff", "woff2"])
@pytest.mark.parametrize("share", [0, 0.02, 0.5, 0.95])
def test_a_font_that_is_cut_off_is_an_error(tmp_path, flavor, share):
    path = build_font(tmp_path / f"own.{flavor or 'ttf'}", "Own", flavor=flavor)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    for option in ("text_font", "music_font"):
        with pytest.raises(engrave.FontError, match=r"own\..*(damaged|not an OpenType)"):
            faces(score(("", "HELLO")), **{option: path})


@pytest.mark.parametrize("tag", ["cmap", "head", "hhea", "maxp", "CFF "])
def test_a_font_with_a_ruined_table_is_an_error(tmp_path, tag):
    path = build_font(tmp_path / "own.otf", "Own", cff=True)
    data = bytearray(path.read_bytes())
    table = TTFont(io.BytesIO(data)).reader.tables[tag]
    data[table.offset : table.offset + table.length] = b"\xff" * table.length
    path.write_bytes(data)
    with pytest.raises(engrave.FontError, match="damaged"):
        stem("Own", fonts=tmp_path)


def test_a_font_with_a_ruined_list_of_tables_is_an_error(tmp_path):
    path = build_font(tmp_path / "own.ttf", "Own")
    path.write_bytes(path.read_bytes().replace(b"post", b"p\xffst", 1))
    with pytest.raises(engrave.FontError, match="damaged"):
        stem("", text_font=path)


def test_fonttools_is_not_loaded_for_the_bundled_fonts():
    source = score(("font-family='JazzText' font-weight='bold'", "dolce Ἀργά"))
    code = (
        f"import sys, engrave; engrave.render({source!r}).pdf(); print('fontTools' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout == "False\n"


@pytest.mark.parametrize(
    ("text", "lang", "font"),
    [("夜の歌", "ja", b"CJKjp"), ("静夜思", "zh", b"CJKsc"), ("아리랑", "ko", b"CJKkr")],
)
def test_chinese_japanese_and_korean_in_pdf(text, lang, font):
    if not installed.installed_fonts().find("Noto Serif CJK JP"):
        pytest.skip("fonts-noto-cjk is not installed")
    document = engrave.render(score((f"xml:lang='{lang}' font-size='14'", text)), width=120)
    assert_pdf_shows_what_png_does(document, text)
    data = document.pdf()
    assert b"NotoSerif" + font in data and len(data) < 200_000  # of a file of 25 MB


def test_the_golden_image(tmp_path, request):
    """HELLO in stitches: regular, and then slanted, bold and both, which the font itself lacks."""
    build_font(tmp_path / "stitches.ttf", "Stitches", stitch=100)
    (source := tmp_path / "hello.musicxml").write_text(in_four_styles("Stitches", 16))
    image = draw(source, fonts=tmp_path, crop=True).image
    update = request.config.getoption("--update-golden")
    assert not check(image, GOLDEN / "options" / "fonts.png", ROOT / "build" / "golden", update)
