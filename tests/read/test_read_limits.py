"""Limits refuse a score; one bad value costs only itself."""

import subprocess
import sys
import tracemalloc
import zipfile

import pytest
from reading import (
    START,
    attributes,
    bar,
    container,
    direction,
    ensemble,
    notations,
    note,
    png,
    solo,
    zipped,
)  # fmt: skip

from engrave.diagnostics import LimitError, ReadError
from engrave.read import Limits, read


def setting(inner):
    return solo(note(), start=attributes(inner))


def frame(strings):
    size = f"<frame-strings>{strings}</frame-strings><frame-frets>4</frame-frets>"
    return f"<harmony><root><root-step>C</root-step></root><kind/><frame>{size}</frame></harmony>"


HUGE = 10**9
IMAGE = solo(direction('<image source="p.png"/>') + note())
BEYOND = {
    "archive_entries": zipped({str(name): "x" for name in range(2001)}),
    "depth": solo(note(more="<notations>" * 70 + "</notations>" * 70)),
    "parts": ensemble(*[[""]] * 501),
    "staves": setting(f"<staves>{HUGE}</staves>"),
    "bars": setting(f"<measure-style><multiple-rest>{HUGE}</multiple-rest></measure-style>"),
    "text_length": solo(direction(f"<words>{'a' * 20_001}</words>")),
    "dots": solo(note(more="<dot/>" * 9)),
    "staff_lines": setting("<staff-details><staff-lines>inf</staff-lines></staff-details>"),
    "frame_size": solo(frame(HUGE)),
    "repeats": solo(f'<barline><repeat direction="backward" times="{HUGE}"/></barline>'),
    "pages": solo('<print blank-page="1500"/>', '<print blank-page="1500"/>'),
    "chord_notes": solo(note() + note("+E4") * 128),
    "verses": solo("".join(note(more=f'<lyric number="{n}"/>') for n in range(201))),
    "marks": solo(
        note(more=notations(f"<technical>{'<fingering>1</fingering>' * 65}</technical>"))
    ),
    "image_pixels": zipped({"a.xml": IMAGE, "p.png": png(20_000, 20_000)}),
}


@pytest.mark.parametrize("limit", BEYOND)
def test_beyond_a_default_limit(limit):
    with pytest.raises(LimitError, match=f"Limits.{limit} "):
        read(BEYOND[limit])


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_every_refusal_comes_under_a_cap_on_memory_and_time(tmp_path):
    for limit, data in BEYOND.items():
        (tmp_path / f"{limit}.xml").write_bytes(data if isinstance(data, bytes) else data.encode())
    capped = (
        "from resource import RLIMIT_CPU, RLIMIT_DATA, setrlimit; from engrave.__main__ import run;"
        "setrlimit(RLIMIT_DATA, (2**28, 2**28)); setrlimit(RLIMIT_CPU, (20, 20)); run()"
    )
    line = [sys.executable, "-c", capped, tmp_path, "-o", tmp_path / "out", "--jobs", "1"]
    result = subprocess.run(line, capture_output=True, text=True)
    assert result.returncode == 1
    assert [limit for limit in BEYOND if f"Limits.{limit} " not in result.stderr] == []


@pytest.mark.parametrize(
    ("limit", "enough", "data"),
    [
        ("notes", 4, solo(note() * 3)),
        ("bars", 3, solo("", "", "")),
        ("staff_bars", 6, ensemble(["", "", ""], [""])),
        ("depth", 6, solo(note())),
        ("dots", 9, BEYOND["dots"]),
        ("file_bytes", len(solo(note())), solo(note())),
        ("image_bytes", len(png()), zipped({"a.xml": IMAGE, "p.png": png()})),
    ],
    ids=lambda value: str(value)[:12],
)
def test_limits_are_adjustable(limit, enough, data):
    assert read(data, limits=Limits(**{limit: enough})).parts
    with pytest.raises(LimitError, match=f"Limits.{limit} "):
        read(data, limits=Limits(**{limit: enough - 1}))


def test_a_refusal_names_its_place():
    with pytest.raises(LimitError, match=r"dots on a note: more than 8 \(part P1, bar 1, line 5\)"):
        read(BEYOND["dots"])


def test_a_zip_bomb_is_refused_before_it_is_unpacked():
    bomb = zipped({**container("a.xml"), "a.xml": solo(" " * 20_000_000)})
    read(solo(note()))  # so that imports are not counted
    tracemalloc.start()
    with pytest.raises(LimitError, match="unpacked"):
        read(bomb, limits=Limits(file_bytes=10_000_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_an_archive_that_understates_a_size_is_damaged():
    data = bytearray(zipped({"a.xml": solo(" " * 1_000_000)}))
    size = data.rindex(b"PK\1\2") + 24
    data[size : size + 4] = (500).to_bytes(4, "little")
    with pytest.raises(ReadError, match="damaged"):
        read(data)


def test_an_unbounded_decompressor_is_not_run():
    with pytest.raises(ReadError, match="deflate"):
        read(zipped({"a.xml": solo(note())}, zipfile.ZIP_BZIP2))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<a>" * 300 + "</a>" * 300, "nested"),
        ("<link/>" * 30_000, "bar_bytes"),
        (note(on=" ".join(f'a{n}=""' for n in range(200))), "attributes"),
    ],
    ids=["depth", "size", "attributes"],
)
def test_what_the_parser_would_struggle_with(content, cause):
    with pytest.raises(LimitError, match=cause):
        read(solo(content), limits=Limits(bar_bytes=100_000))


@pytest.mark.parametrize("number", ["NaN", "inf", "-1e999", "596523562", "wide"])
def test_a_bad_position_is_ignored(number):
    words = direction(f'<words default-x="{number}" default-y="20" font-size="{number}">a</words>')
    measure = bar(words + note(on=f'default-x="{number}"'), codes=["value"])
    stated = measure.directions[0].content[0].format
    assert (stated.default_x, stated.default_y, stated.font.size) == (None, 20, None)
    assert measure.chords[0].notes[0].default_x is None


@pytest.mark.parametrize("pitch", ["H4", "C99", "C-1", "CNaN"])
def test_a_bad_pitch_leaves_a_gap(pitch):
    gap, after = bar(note(pitch) + note("D4"), codes=["value", "note"]).chords
    assert gap.rest
    assert not gap.notes[0].format.visible
    assert (after.onset, str(after.notes[0].pitch)) == (gap.duration, "D4")


@pytest.mark.parametrize(
    "inner",
    [
        "<clef><sign>Z</sign></clef>",
        "<key><fifths>99</fifths></key>",
        "<time><beats>3</beats><beat-type>0</beat-type></time>",
        "<time><beats>1e9</beats><beat-type>4</beat-type></time>",
        "<divisions>0</divisions>",
        "<staves>-2</staves>",
    ],
)
def test_a_bad_attribute_changes_nothing(inner):
    measure = bar(note(), start=START + f"<attributes>{inner}</attributes>", codes=["value"])
    assert measure.changes == bar(note()).changes
    assert measure.duration == bar(note()).duration


def test_unknown_elements_warn_once_with_their_place_and_silent_ones_never():
    score = read(solo('<link/><grouping type="start"/><listening/>', note(more="<kazoo/>") * 2))
    assert [(w.code, w.part, w.bar, w.line) for w in score.warnings] == [
        ("unsupported", "P1", "2", 6)
    ]
    assert "<kazoo>" in score.warnings[0].message


@pytest.mark.parametrize("gap", [0, 65_520, 65_526, 200_000])
def test_lines_far_into_a_file(gap):
    decoys = "<!-- <measure> \n <a> --><?b <c>?>" + direction(
        "<words><![CDATA[<measure>]]></words>"
    )
    text = solo(decoys + "\n" * gap, decoys + note(more="\n<kazoo/>\n\n"), "\n<tuba/>\n" + note())

    def line(tag):
        return text.count("\n", 0, text.index(tag)) + 1

    score = read(text)
    assert [warning.line for warning in score.warnings] == [line("<kazoo"), line("<tuba")]
    assert score.parts[0].measures[2].line == line('<measure number="3"')
