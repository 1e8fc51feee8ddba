import pytest
from made_fonts import build_font
from pytest import approx
from stencil_probe import letters, make_kit

from engrave.diagnostics import FontError
from engrave.layout.core.roles import EXPRESSION, LYRIC, TEMPO, TITLE, WORDS
from engrave.layout.core.text import plain_text
from engrave.layout.symbols.lyrics import lyric_size, syllable
from engrave.score.formatting import Font, Format, Run
from engrave.score.marks import Lyric
from engrave.score.page import LyricFont
from engrave.typeface import families, installed


def set_in(font, role=WORDS, kit=None, text="H"):
    first = letters(plain_text(text, role, kit or make_kit(), Format(font=font)))[0]
    return first.font, first.size


@pytest.fixture
def system(tmp_path, monkeypatch):
    """A machine whose only fonts are those put in this folder."""
    caches = (installed.installed_fonts, installed.installed_face, families.user_family)
    monkeypatch.setattr(installed, "font_folders", lambda: [tmp_path, tmp_path / "absent"])
    for cached in caches:
        cached.cache_clear()
    yield tmp_path
    for cached in caches:
        cached.cache_clear()


@pytest.mark.parametrize(
    ("names", "file"),
    [
        ("Times New Roman", "LiberationSerif-Regular"),
        ("FreeSerif", "LiberationSerif-Regular"),
        ("Plantin MT Std", "LiberationSerif-Regular"),
        ("serif", "LiberationSerif-Regular"),
        ("sans-serif", "LiberationSans-Regular"),
        ("Helvetica", "LiberationSans-Regular"),
        ("Century Gothic", "LiberationSans-Regular"),
        ("ＭＳ ゴシック", "LiberationSans-Regular"),
        ("monospace", "LiberationMono-Regular"),
        ("Unheard Of,Courier New,serif", "LiberationMono-Regular"),
        ("Unheard Of", "edwin-roman"),
        ("Maestro,engraved", "edwin-roman"),
        ("Monotype Garamond", "LiberationSerif-Regular"),
        ("JazzText", "petalumascript"),
        ("Inkpen2 Script Std", "petalumascript"),
        ("MuseJazz Text", "petalumascript"),
        ("Unheard Of,handwritten", "petalumascript"),
        ("Palatino Bold", "edwin-bold"),
        ("TimesNewRomanPS-BoldItalicMT", "LiberationSerif-BoldItalic"),
    ],
)
def test_families_map_to_bundled_faces(names, file):
    assert set_in(Font(tuple(names.split(",")))) == (file, 20)


def test_a_stated_font_overrides_the_role():
    assert set_in(Font(), EXPRESSION) == ("edwin-italic", 20)
    assert set_in(Font(size=12, bold=True, italic=False), EXPRESSION) == ("edwin-bold", 24)


def test_the_files_default_fonts_apply_by_role():
    kit = make_kit(word_font=Font(("Arial",), 8), lyric_fonts=(LyricFont(Font(("Times",), 11)),))
    assert set_in(Font(), WORDS, kit) == ("LiberationSans-Regular", 16)
    assert set_in(Font(("Unheard Of",)), WORDS, kit) == ("LiberationSans-Regular", 16)
    assert set_in(Font(), TEMPO, kit) == ("LiberationSans-Bold", approx(TEMPO.size * 0.8))
    assert set_in(Font(), TITLE, kit) == ("LiberationSans-Regular", TITLE.size)
    assert set_in(Font(), LYRIC, kit) == ("LiberationSerif-Regular", 22)


def test_each_verse_takes_the_lyric_font_that_names_it():
    fonts = (
        LyricFont(Font(size=9)),
        LyricFont(Font(size=11, italic=True), number="2"),
        LyricFont(Font(size=12), name="chorus"),
    )
    kit = make_kit(lyric_fonts=fonts)
    verses = [
        Lyric(0, ((Run("la"),),), number=number, name=name)
        for number, name in (("1", ""), ("2", ""), ("1", "chorus"))
    ]
    assert [lyric_size(verse, kit) for verse in verses] == [18, 22, 24]
    assert letters(syllable(verses[1], kit)[0])[0][3:5] == (22, "edwin-italic")


def test_the_users_font_replaces_the_defaults_and_nothing_else():
    kit = make_kit(text_font="liberation mono", word_font=Font(("Times",)))
    assert set_in(Font(), kit=kit)[0] == "LiberationMono-Regular"
    assert set_in(Font(("Times",)), kit=kit)[0] == "LiberationMono-Regular"
    assert set_in(Font(("Arial",)), kit=kit)[0] == "LiberationSans-Regular"


def test_the_users_font_by_path_or_installed_name(system):
    path = build_font(system / "own.ttf", "Own Face", "H")
    build_font(system / "heavier.ttf", "Own Face", "H", weight=700)
    for name in (str(path), "own face"):
        kit = make_kit(text_font=name)
        assert [set_in(Font(), role, kit)[0] for role in (WORDS, TEMPO)] == ["own", "heavier"]
        assert set_in(Font(), kit=kit, text="x")[0] == "LiberationSerif-Regular"


def test_a_font_that_cannot_be_used_is_an_error(system):
    (system / "broken.ttf").write_text("not a font")
    for name, message in (
        ("Unheard Of", "no text font"),
        (str(system / "absent.otf"), "cannot read"),
        (str(system / "broken.ttf"), "not an OpenType"),
    ):
        with pytest.raises(FontError, match=message):
            set_in(Font(), kit=make_kit(text_font=name))


def test_installed_fonts_serve_only_characters_that_no_bundled_font_has(system):
    build_font(system / "han.ttf", "Helvetica", "H夜")
    (system / "broken.ttf").write_text("not a font")
    (system / "empty.otf").touch()
    kit = make_kit()
    stencil = plain_text("H夜", WORDS, kit, Format(font=Font(("Helvetica",))))
    assert [each.font for each in letters(stencil)] == ["LiberationSans-Regular", "han"]
    assert not kit.log.warnings


def test_the_language_chooses_among_regional_fonts(system):
    for region in ("JP", "SC"):
        build_font(system / f"{region}.ttf", f"Han {region}", "夜")
    for lang, file in (("ja", "JP"), ("zh-CN", "SC")):
        assert letters(plain_text("夜", WORDS, make_kit(), Format(lang=lang)))[0].font == file


def test_the_language_chooses_letter_forms(system):
    serbian = "feature locl { script cyrl; language SRB; sub u431 by other; } locl;"
    kit = make_kit(text_font=str(build_font(system / "own.ttf", "Own", "б", features=serbian)))
    forms = (plain_text("б", WORDS, kit, Format(lang=lang)) for lang in (None, "ru", "sr"))
    assert [letters(form)[0].gid for form in forms] == [1, 1, 2]


def test_a_word_changes_face_as_a_whole():
    fonts = [each.font for each in letters(plain_text("Việt H", WORDS, make_kit()))]
    assert fonts == ["LiberationSerif-Regular"] * 4 + ["edwin-roman"] * 2


def test_characters_that_no_font_has_are_named_once_and_not_without_end(system):
    kit = make_kit()
    assert plain_text("夜 夜\u3000\u200d", WORDS, kit).ink
    (warning,) = kit.log.warnings
    assert warning.code == "missing-character" and "U+591C" in warning.message
    plain_text("".join(map(chr, range(0x4E00, 0x4E80))), WORDS, kit)
    assert len(kit.log.warnings) == 21


def lyric(*syllables, elisions=()):
    return Lyric(0, tuple((Run(text),) for text in syllables), elisions=elisions)


@pytest.mark.parametrize(
    ("text", "left", "right"),
    [
        ("H", 0, 16.66),
        ("H,", 0, 16.66),
        ("1. H", 22.24, 38.9),
        ("1.\u00a0“H”", 30.02, 46.68),
        ("1", 0, 11.12),
        ("...", 0, 16.68),
    ],
)
def test_a_syllables_core_leaves_out_verse_numbers_and_punctuation(text, left, right):
    stencil, *core = syllable(lyric(text), make_kit())
    assert (stencil.label, core) == (text, approx([left, right], abs=0.6))


def test_elisions():
    kit = make_kit()
    tied, left, right = syllable(lyric("H", "H", elisions=(Run(""),)), kit)
    assert [each.x for each in letters(tied)] == approx([0, 16.66 + 6])
    assert (tied.label, left, right) == ("H‿H", 0, approx(2 * 16.66 + 6))
    assert tied.bottom == approx(5.2)
    wide = Run("", Format(smufl="lyricsElisionWide"))
    assert syllable(lyric("H", "H", elisions=(wide,)), kit)[2] > right
    assert len(letters(syllable(lyric("H", "H", elisions=(Run("_"),)), kit)[0])) == 3
    assert not syllable(lyric(), kit)[0].ink
