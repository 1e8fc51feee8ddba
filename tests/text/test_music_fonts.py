"""Which music font draws a score, and what is taken from its metadata or measured without."""

import json
import shutil

import pytest
from made_fonts import build_font, faces, score
from stencil_probe import make_kit

import engrave
from engrave.display.bounds import inks
from engrave.display.ink import Glyph
from engrave.typeface.face import BUNDLED
from engrave.typeface.families import SCRIPT
from engrave.typeface.music import BUNDLED_MUSIC_FONTS, music_font
from engrave.typeface.shaping import shape

NOTEHEAD = "\ue0a4"


def files(defaults, **options):
    sheet = engrave.render(score(("", "H"), defaults=defaults), **options).pages[0].sheet
    return {ink.face.path.stem for ink in inks(sheet.content) if isinstance(ink, Glyph)}


def naming(family):
    return f"<music-font font-family='{family}'/>"


@pytest.mark.parametrize(
    ("defaults", "file"),
    [
        (naming("Maestro,engraved"), "finalemaestro"),
        (naming("Finale Maestro"), "finalemaestro"),
        (naming("Jazz"), "petaluma"),
        (naming("Inkpen2 Std"), "petaluma"),
        (naming("Unheard Of,handwritten"), "petaluma"),
        (naming("Leland"), "leland"),
        (naming("Opus Std,engraved"), "bravura"),
        ("<word-font font-family='MuseJazz Text'/>", "petaluma"),
        (naming("Leland") + "<word-font font-family='MuseJazz Text'/>", "leland"),
    ],
)
def test_the_font_that_a_score_names(defaults, file):
    assert files(defaults) == {file}


@pytest.mark.parametrize(
    ("name", "file"),
    [("Petaluma", "petaluma"), ("finale maestro", "finalemaestro"), ("Maestro", "finalemaestro")],
)
def test_the_option_wins_over_the_score(name, file):
    assert files(naming("Leland"), music_font=name) == {file}


def test_a_wrong_name_lists_the_right_ones():
    with pytest.raises(engrave.FontError, match="Bravura, Leland, Petaluma, Finale Maestro"):
        files("", music_font="Petulama")


def test_handwritten_music_has_handwritten_words_unless_they_are_named():
    words = score(("", "H"), ("font-family='Times'", "H"), ("", "Łódź"))
    found = [face.path.stem for face in faces(words, music_font="Petaluma")]
    assert found == ["petalumascript", "LiberationSerif-Regular", "LiberationSans-Regular"]


def test_a_handwritten_full_stop_stands_clear_of_its_letter():
    face = SCRIPT.face()
    (letter, stop), _, _ = shape("c.", face, 1.0)
    assert stop[1] + face.box(stop[0])[0] > face.box(letter[0])[2] - 0.02


def test_the_users_smufl_font_is_found_by_name_and_an_older_font_is_not(tmp_path):
    build_font(tmp_path / "own.ttf", "Own Music", NOTEHEAD + "\ue0a2\ue050")
    build_font(tmp_path / "old.ttf", "Maestro", "w&")
    assert files(naming("Own Music"), fonts=tmp_path) == {"own"}
    assert files("", music_font="Own Music", fonts=tmp_path) == {"own"}
    assert files(naming("Maestro"), fonts=tmp_path) == {"finalemaestro"}


@pytest.mark.parametrize(
    "place", ["own_music_metadata.json", "SMuFL/Fonts/Own Music/Own Music.json"]
)
def test_where_metadata_is_found(tmp_path, monkeypatch, place):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    (tmp_path / place).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / place).write_text('{"engravingDefaults": {"stemThickness": 0.25}}')
    font = build_font(tmp_path / "own.ttf", "Own Music", NOTEHEAD)
    assert music_font(str(font)).defaults["stemThickness"] == 2.5


@pytest.mark.parametrize("name", ["bravura", "leland", "petaluma"])
def test_published_metadata_is_accepted(tmp_path, name):
    shutil.copytree(BUNDLED / name, tmp_path / name)
    own = music_font(str(tmp_path / name / f"{name}.otf"))
    assert own.find("noteheadBlack").anchors == music_font(name).find("noteheadBlack").anchors


@pytest.mark.parametrize(
    "metadata",
    [
        "{",
        [],
        {"engravingDefaults": [1]},
        {"engravingDefaults": {"stemThickness": "thin"}},
        {"engravingDefaults": {"beamThickness": -1}},
        {"engravingDefaults": {"beamThickness": float("nan")}},
        {"glyphsWithAnchors": None},
        {"glyphsWithAnchors": {"noteheadBlack": 3}},
        {"glyphsWithAnchors": {"noteheadBlack": {"stemUpSE": [1]}}},
        {"glyphsWithAnchors": {"noteheadBlack": {"stemUpSE": ["1", None]}}},
        {"optionalGlyphs": {"own": "U+F400"}},
        {"optionalGlyphs": {"own": {"codepoint": 5}}},
    ],
    ids=str,
)
def test_malformed_metadata_is_an_error(tmp_path, metadata):
    font = build_font(tmp_path / "own.ttf", "Own", NOTEHEAD)
    (tmp_path / "own.json").write_text(metadata if metadata == "{" else json.dumps(metadata))
    with pytest.raises(engrave.FontError, match=r"own\.json"):
        files("", music_font=font)


@pytest.mark.parametrize("head", ["noteheadBlack", "noteheadHalf", "noteheadXBlack"])
@pytest.mark.parametrize("anchor", ["stemUpSE", "stemDownNW"])
def test_without_metadata_stems_meet_heads_where_the_designer_would_say(tmp_path, head, anchor):
    bare = music_font(shutil.copy(BUNDLED / "leland" / "leland.otf", tmp_path))
    stated = music_font("leland").find(head).anchors[anchor]
    assert bare.find(head).anchors[anchor] == pytest.approx(stated, abs=0.6)


@pytest.mark.parametrize("name", BUNDLED_MUSIC_FONTS)
def test_a_time_signatures_figures_are_two_spaces_tall(name):
    kit = make_kit(name)
    assert all(18.5 < kit.glyph(f"timeSig{digit}").height < 22 for digit in range(10))


def test_a_glyph_that_a_font_leaves_blank_comes_from_bravura():
    assert make_kit("petaluma").glyph("mensuralNoteheadLongaBlack").width > 10
