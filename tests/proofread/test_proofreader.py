"""The proofreader passes a right page, and catches each way of spoiling it."""

import copy
import json
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import etree
from proofing import (
    BACKWARD,
    FORWARD,
    barline,
    clef,
    drop,
    ending,
    faults,
    key,
    kinds_of_fault,
    lyric,
    marks,
    move,
    report,
    shift,
    svg,
    tied,
)
from reading import attributes, backup, container, direction, ensemble, grace, note, solo, zipped

from benchmarks.proofread import read_copy
from benchmarks.proofread.checks.crowding import Crowding
from benchmarks.proofread.checks.placing import placed_as_authored
from benchmarks.proofread.command import main
from benchmarks.proofread.page.ink import read_page

ROOT = Path(__file__).parents[2]
SLUR = '<notations><slur type="{}"/></notations>'
TUNE = [
    attributes(key(1))
    + barline("left", FORWARD)
    + note("G4", 6, lyric("Sing"))
    + note("A4", 6, lyric("a"))
    + note("C#5", 18, "<dot/>" + SLUR.format("start"), type="quarter")
    + note("F#5", 6, SLUR.format("stop"))
    + note("Bb4", 12, tied("start")),
    barline("left", ending("start", 1))
    + note("Bb4", 24, tied("stop"))
    + note("r", 12)
    + grace("B4")
    + note("C4", 12, lyric("song"))
    + barline("right", ending("stop", 1), BACKWARD),
    barline("left", ending("start", 2))
    + direction("<coda/>")
    + shift("down")
    + note("D6", 24)
    + note("G6", 24)
    + shift("stop")
    + barline("right", ending("discontinue", 2)),
]
BASS = [attributes(key(1)) + clef("F", 4) + note("G2", 48), note("D3", 48), note("F#3", 48)]
DUET = ensemble(TUNE, BASS)


@pytest.fixture(scope="module")
def clean():
    return svg(DUET)


def test_a_right_page_is_read_in_full():
    found = report(DUET)
    assert found.faults == []
    assert found.read == {
        "notes": 13,
        "rests": 1,
        "lyrics": 3,
        "time signatures": 2,
        "repeat signs": 2,
        "endings": 2,
        "jumps": 1,
    }


@pytest.mark.parametrize("font", ["Leland", "Petaluma", "Finale Maestro"])
def test_it_reads_each_music_font(font):
    assert report(DUET, music_font=font).faults == []


def undotted(barlines):
    for dot in barlines.xpath('.//*[local-name()="use"]'):
        drop(dot)


SPOILS = {
    "a moved head": ("notehead", 0, lambda head: move(head, y=-5), "pitch"),
    "a head off its line": ("notehead", 0, lambda head: move(head, y=-2.5), "pitch"),
    "a missing accidental": ("accidental", 0, drop, "accidental"),
    "a dropped beam": ("beam", 0, drop, "value"),
    "a dropped staff": ("staff", 1, drop, "lost note"),
    "a dropped head": ("notehead", 1, drop, "lost note"),
    "a head twice": ("notehead", 1, lambda head: head.addnext(copy.copy(head)), "extra note"),
    "a dropped flag": ("flag", 0, drop, "value"),
    "a dropped dot": ("dot", 0, drop, "value"),
    "a dropped stem": ("stem", 2, drop, "stem"),
    "a dropped rest": ("rest", 0, drop, "lost rest"),
    "a dropped key": ("key", 0, drop, "accidental"),
    "a moved clef": ("clef", 0, lambda sign: move(sign, y=10), "pitch"),
    "a dropped tie": ("tie", 0, drop, "tie"),
    "a dropped ledger line": ("ledger-line", 0, drop, "ledger line"),
    "a dropped octave line": ("octave-shift", 0, drop, "pitch"),
    "a late octave line": ("octave-shift", 0, lambda line: move(line, x=20), "pitch"),
    "a dropped syllable": ("lyric", 1, drop, "lost lyric"),
    "a stray syllable": ("lyric", 0, lambda text: move(text, x=120), "lost lyric"),
    "a dropped ending": ("ending", 1, drop, "ending"),
    "a dropped coda sign": ("coda", 0, drop, "jump"),
    "a repeat without dots": ("barline", 1, undotted, "repeat"),
    "a dropped barline": ("barline", 2, drop, "barline"),
}


@pytest.mark.parametrize("name", SPOILS)
def test_it_catches(name, clean):
    kind, index, spoil, fault = SPOILS[name]
    page = copy.deepcopy(clean)
    spoil(marks(page, kind)[index])
    assert fault in kinds_of_fault(DUET, page)


def test_it_goes_by_ink_and_not_by_ids(clean):
    page = copy.deepcopy(clean)
    for head in marks(page, "notehead"):
        for name in [name for name in head.attrib if name == "id" or name.startswith("data-")]:
            del head.attrib[name]
    assert kinds_of_fault(DUET, page) == set()


def test_it_catches_notes_in_the_wrong_order_or_bar():
    page = svg(solo(note("C5", 24) + note("D5", 24), note("E5", 48)))
    assert kinds_of_fault(solo(note("D5", 24) + note("C5", 24), note("E5", 48)), page) == {"order"}
    late = solo(note("C5", 24), note("D5", 24) + note("E5", 48))
    assert kinds_of_fault(late, page) == {"lost note", "extra note"}


def test_it_works_out_a_transposition_itself():
    page = svg(DUET, transpose="m3")
    assert kinds_of_fault(DUET, page, transpose="m3") == set()
    assert kinds_of_fault(DUET, page, transpose="to:Bb") == set()
    assert "accidental" in kinds_of_fault(DUET, page, transpose="M3")


def test_what_the_file_hides_is_counted_and_must_not_be_drawn():
    hidden = solo(note("C5", 24, on='print-object="no"') + note("D5", 24))
    assert report(hidden).explained == {"the file hides the note": 1}
    assert kinds_of_fault(hidden, svg(solo(note("C5", 24) + note("D5", 24)))) == {"extra note"}


def test_notes_that_a_repeat_sign_stands_for_need_that_sign():
    style = '<measure-style><measure-repeat type="start">1</measure-repeat></measure-style>'
    score = solo(note("C5", 48), f"<attributes>{style}</attributes>" + note("C5", 48))
    page = svg(score)
    assert kinds_of_fault(score, page) == set()
    drop(marks(page, "measure-repeat")[0])
    assert "lost note" in kinds_of_fault(score, page)


def test_an_ending_must_end_in_its_bar():
    opens, closes = barline("left", ending("start", 1)), barline("right", ending("stop", 1))
    whole = note("C5", 48)
    short, long = solo(opens + whole + closes, whole), solo(opens + whole, whole + closes)
    assert kinds_of_fault(short, svg(long)) == kinds_of_fault(long, svg(short)) == {"ending"}


def test_a_note_that_is_left_out_needs_its_warning():
    score = solo(note("C5", 24) + note("Dx", 24))
    assert report(score).explained == {"warned: note": 1}
    assert kinds_of_fault(score, svg(score)) == {"lost note"}


def test_a_staff_that_is_left_out_is_told_from_its_neighbours():
    rests = [attributes() + note("C5", 48)] + [note("r", 48)] * 40
    low = [attributes() + note("E4", 48)] * 41
    found = report(ensemble(low, rests, low), hide_empty_staves=True)
    assert found.faults == []
    assert found.explained["the rest is on a staff that is left out of its system"] > 10


def test_a_staff_of_rests_goes_to_the_part_that_has_no_more_of_them():
    new, rest = '<print new-system="yes"/>', note("r", 48)
    horn = [attributes() + note("C5", 48), new + rest, rest]
    both = note("C5", 48, staff=1) + backup(48) + note("E3", 48, staff=2, voice=2)
    left = note("E3", 48, staff=2, voice=2)
    harp = [attributes("<staves>2</staves>") + both, new + left, rest + backup(48) + left]
    assert faults(ensemble(horn, harp), hide_empty_staves=True) == []


def test_a_staff_may_be_left_out_before_its_long_bar_ends():
    chant = [attributes(time="") + note("C5", 12) * 120]
    rests = [attributes(time="") + '<note><rest measure="yes"/><duration>1440</duration></note>']
    assert faults(ensemble(rests, chant), hide_empty_staves=True) == []


def measured(page):
    return Crowding(read_page(etree.tostring(page, encoding="unicode")))


def test_collisions_loose_slurs_and_the_page_edge(clean):
    right = measured(clean)
    assert [*right.collisions(), *right.loose_slurs(), *right.off_page()] == []
    page = copy.deepcopy(clean)
    move(marks(page, "accidental")[0], x=12)
    move(marks(page, "slur")[0], y=-40)
    move(marks(page, "lyric")[0], x=-2000)
    wrong = measured(page)
    assert {"accidental", "notehead"} in [{a.kind, b.kind} for a, b in wrong.collisions()]
    assert [mark.kind for mark in (*wrong.loose_slurs(), *wrong.off_page())] == ["slur", "lyric"]


def test_two_voices_that_share_a_head_do_not_collide():
    page = svg(solo(note("C5", 12) + backup(12) + note("C5", 12, voice=2)))
    assert list(measured(page).collisions()) == []


def test_the_authors_places(clean):
    page = measured(clean).page
    (x, y), (other_x, other_y), *_ = (head.center for head in page.content.every("notehead"))
    reference = [{"notehead": [[x + 2, y], [other_x, other_y + 5]]}, {"notehead": [[x, y]]}]
    assert placed_as_authored(reference, [page]) == (
        {"notehead": 1, "dynamics": 0, "words": 0},
        {"notehead": 3},
    )


def test_it_reads_the_root_file_of_an_archive():
    archive = zipped(
        {"part.musicxml": solo(note())} | container("duet.musicxml") | {"duet.musicxml": DUET}
    )
    assert len(read_copy(archive)) == 2


def test_the_command_prints_its_figures(tmp_path):
    (tmp_path / "duet.musicxml").write_text(DUET)
    command = [sys.executable, "-m", "benchmarks", "proofread", str(tmp_path)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    figures = json.loads(done.stdout)
    assert (figures["read"]["notes"], figures["faults"]) == (13, {})


def test_the_command_fails_on_a_score_that_is_refused(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("gc.set_threshold", lambda threshold: None)
    (tmp_path / "empty.musicxml").write_text("<score-partwise/>")
    assert main([str(tmp_path)]) == 1
    assert "empty.musicxml" in capsys.readouterr().err


def metre(beats, unit, on=""):
    inner = f"<beats>{beats}</beats><beat-type>{unit}</beat-type>"
    return f"<attributes><time {on}>{inner}</time></attributes>"


HALF = note("C5", 24)


def changing(time):
    """The second line opens with this metre, of four quarters."""
    return solo(HALF * 2, '<print new-system="yes"/>' + time + HALF * 2)


@pytest.mark.parametrize(
    "time",
    [
        metre(2, 2),
        metre(2, 2, 'symbol="cut"'),
        metre(2, 2, 'symbol="single-number"'),
        metre(2, 2, 'separator="diagonal"'),
        metre("3+3+2", 8),
        metre(16, 16),
    ],
)
def test_a_time_signature_is_read_and_missed_though_its_courtesy_remains(time):
    score = changing(time)
    found, page = report(score), svg(score)
    assert (found.faults, found.read["time signatures"]) == ([], 2)
    _, _courtesy, change = marks(page, "time")
    drop(change)
    assert kinds_of_fault(score, page) == {"time"}


@pytest.mark.parametrize(
    ("stated", "drawn"),
    [
        (metre(2, 2), metre(8, 8)),
        (metre(4, 2), metre(2, 4)),
        (metre(2, 2, 'symbol="cut"'), metre(2, 2, 'symbol="common"')),
        (metre(2, 2, 'print-object="no"'), metre(2, 2)),
        ("", metre(2, 2)),
    ],
)
def test_a_wrong_time_signature_is_caught(stated, drawn):
    assert kinds_of_fault(changing(stated), svg(changing(drawn))) == {"time"}


def test_an_excerpt_opens_with_the_time_in_force():
    score = solo(HALF * 2, metre(2, 2) + HALF * 2, HALF * 2)
    page = svg(score, measures="3")
    assert not kinds_of_fault(score, page, measures="3")
    drop(*marks(page, "time"))
    assert kinds_of_fault(score, page, measures="3") == {"time"}


def test_an_ending_may_start_and_stop_in_mid_bar_without_a_barline():
    first = HALF + barline("middle", ending("start", 1)) + HALF
    second = barline("left", ending("start", 2)) + HALF + barline("middle", ending("stop", 2))
    score = solo(first + barline("right", ending("stop", 1), BACKWARD), second + HALF)
    assert faults(score) == []
    page = svg(score)
    drop(marks(page, "ending")[0])
    assert kinds_of_fault(score, page) == {"ending"}
