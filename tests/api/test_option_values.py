import math
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
from little_scores import song

import engrave
from engrave.arrange.naming import bar_positions, positions_in_each
from engrave.options import OPTIONS, Choices, check


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("width", 180, 180),
        ("width", "18 cm", 180),
        ("width", "7in", 177.8),
        ("width", "960px", 254),
        ("staff_size", "18pt", 6.35),
        ("staff_size", 6.5, 6.5),
        ("page_size", "A4", (210, 297)),
        ("page_size", "letter-landscape", (279.4, 215.9)),
        ("page_size", "8.5x11in", (215.9, 279.4)),
        ("page_size", "960pxx96px", (254, 25.4)),
        ("page_size", "100 × 200", (100, 200)),
        ("page_size", (100, "10cm"), (100, 100)),
        ("margins", 5, (5, 5, 5, 5)),
        ("margins", "1 cm 2", (2, 2, 10, 10)),
        ("margins", (1, 2, 3, 4), (4, 2, 1, 3)),
        ("ink", "Navy", "#000080"),
        ("ink", "#F00", "#ff0000"),
        ("ink", "#112233ff", "#112233"),
        ("background", "rgb(255, 255, 255)", "#ffffff"),
        ("background", "transparent", "#ffffff00"),
        ("title", "no", False),
        ("measures", 5, "5"),
        ("measures", (5, 12), "5-12"),
        ("measures", range(5, 13), "5-12"),
        ("music_font", Path("a.otf"), "a.otf"),
    ],
)
def test_values(name, given, expected):
    assert getattr(check({name: given}), name) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "told"),
    [
        ({"layout": "tight"}, "auto, encoded, reflow"),
        ({"mesures": "1"}, "did you mean measures"),
        ({"width": "80%"}, "mm, cm, in"),
        ({"width": math.nan}, "20 to 5000"),
        ({"width": 10**400}, "20 to 5000"),
        ({"width": True}, "20 to 5000"),
        ({"staff_size": -1}, "1 to 100"),
        ({"page_size": "a9"}, "a4, a5"),
        ({"page_size": (1, 2, 3)}, "210x297"),
        ({"margins": "1,2,3"}, "top, right, bottom, left"),
        ({"margins": 100, "page_size": "a5"}, "no room"),
        ({"width": 100, "page_size": "a4"}, "not both"),
        ({"ink": '"/><script>'}, "CSS colour"),
        ({"ink": "rgb(300, 0, 0)"}, "CSS colour"),
        ({"ink": "#00000080"}, "opaque"),
        ({"pages": 0}, "from 1"),
        ({"pages": "3-2"}, "2-4"),
        ({"pages": []}, "from 1"),
        ({"measures": "1,3"}, "one range"),
        ({"measures": "-"}, "5-12"),
        ({"measures": 1.5}, "5-12"),
        ({"parts": []}, "names"),
        ({"crop": "perhaps"}, "true or false"),
        ({"limits": {}}, "engrave.Limits"),
    ],
)
def test_a_wrong_option_is_refused_before_reading_with_what_is_valid(options, told):
    with pytest.raises(engrave.OptionError, match=told):
        engrave.render("no such file", **options)


@pytest.mark.parametrize("name", ["music_font", "text_font"])
def test_a_missing_font_is_refused_at_once(name):
    with pytest.raises(engrave.FontError, match="Nonesuch"):
        engrave.render(song(), **{name: "Nonesuch.otf"})


def test_every_list_of_the_options_agrees():
    manual = (Path(__file__).parents[2] / "docs" / "options.md").read_text(encoding="utf-8")
    assert list(engrave.Options.__annotations__) == list(Choices._fields) == [*OPTIONS, "limits"]
    assert set(Choices._fields) <= set(re.findall(r"^\| `(\w+)` \|", manual, re.MULTILINE))


def settings(text, **options):
    parts, choices = engrave.load(text).parts, check(options)
    return SimpleNamespace(
        measures=choices.measures and bar_positions(parts[0].measures, choices.measures),
        parts=choices.parts and positions_in_each([parts], choices.parts)[0],
    )


@pytest.mark.parametrize(
    ("wanted", "positions"),
    [
        ("0", [0]),
        ("1-2", [1, 2, 3]),  # with the second half of bar 2
        ("X1–3", [3, 4]),
        ("3-1", [4, 5]),  # into the second movement
        ("-1", [0, 1]),
        ("3-", [4, 5, 6]),
        ("2-a", [6]),
    ],
)
def test_bars_are_chosen_by_their_printed_numbers(wanted, positions):
    text = song(numbers=[0, 1, 2, "X1", 3, 1, "2-a"])
    assert list(settings(text, measures=wanted).measures) == positions


@pytest.mark.parametrize("wanted", ["9", "2-9", "3-2"])
def test_a_wrong_range_lists_the_bars(wanted):
    with pytest.raises(engrave.OptionError, match=r"bars are 0-3, 7, X1$"):
        settings(song(numbers=[0, 1, 2, "X1", 3, 7]), measures=wanted)


@pytest.mark.parametrize(
    ("names", "wanted", "positions"),
    [
        (("Voice", "Bass"), "bass, VOICE", (0, 1)),
        (("Voice", "Bass"), ["P2"], (1,)),
        (("Voice", "Bass"), "2", (1,)),
        (("Horn", "Horn"), "Horn", (0, 1)),
        (("Alto, Tenor", "Alto"), "Alto, Tenor", (0,)),
        (("2", "1"), "1", (1,)),
        (("2", "1"), 1, (0,)),
    ],
)
def test_parts_by_name_id_or_position(names, wanted, positions):
    assert settings(song(names=names), parts=wanted).parts == positions


def test_a_wrong_part_lists_the_parts():
    with pytest.raises(engrave.OptionError, match=r"1 'Voice' \(P1\), 2 'Bass' \(P2\)"):
        engrave.render(song(), parts=["Oboe"])
