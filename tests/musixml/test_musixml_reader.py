"""MusiXML, checked against the same music in MusicXML and value by value."""

import random
import re
from pathlib import Path

import pytest

import engrave
from engrave.diagnostics import EngraveError, LimitError, Log, OptionError, ReadError
from engrave.playback import timed_notes
from engrave.score.attributes import Clef, Key, KeyStep, StaffDetails, Time
from engrave.score.rhythm import QUARTER

HERE = Path(__file__).parent
DUET = HERE / "duet.musixml"


def chord(name="c", tm=1, tn=0, dur="4", more="", oct="1"):
    note = f'<note name="{name}" oct="{oct}"/>'
    return f'<chord tm="{tm}" tn="{tn}" td="4" dur="{dur}" {more}>{note}</chord>'


def bars(names):
    return "".join(chord(name, tm, dur="1") for tm, name in enumerate(names, 1))


def work(thread, master="", paragraph="", staff='<staff id="s"><thRef src="t"/></staff>'):
    return (
        f"<work><body><workSeg><masterThread>{master}</masterThread>"
        f'<thread id="t">{thread}</thread>'
        '</workSeg></body><filter><extract extractId="x"><paragraph type="score">'
        f'{paragraph}<stRef src="s"/></paragraph></extract>{staff}</filter></work>'
    ).encode()


def measures(*contents, **more):
    score = engrave.load(work(*contents, **more))
    assert not score.warnings
    return score.parts[0].measures


def settings(measure, kind):
    return [change.value for change in measure.changes if isinstance(change.value, kind)]


def played(*contents):
    notes = timed_notes(engrave.load(work(*contents)), Log())
    return "".join("c d ef g a b"[note.key - 60] for note in notes)


def test_both_formats_give_the_same_picture_and_sound():
    ours, theirs = engrave.render(DUET), engrave.render(HERE / "duet.musicxml")
    assert not ours.warnings
    assert [page.svg() for page in ours.pages] == [page.svg() for page in theirs.pages]
    assert ours.midi() == theirs.midi()


def test_a_part_has_the_bars_and_meter_of_the_score():
    bass = DUET.read_bytes().replace(b'<stRef src="Flute"/></', b'<stRef src="Bass"/></')
    shown = engrave.load(bass, extract="flute").parts[0].measures
    assert [bar.duration // QUARTER for bar in shown] == [1, 3, 3, 3]
    assert settings(shown[0], Time) == [Time((("3", "4"),), 3 * QUARTER)]


def test_an_extract_and_a_language():
    part = engrave.load(DUET, extract="flute", lang="de-AT")
    assert [each.staves for each in part.parts] == [1]
    assert (part.work_title, part.movement_title) == ("Kleines Duett", "Flöte")
    assert part.parts[0].measures[1].directions[0].content[1].runs[0].text == "zart"
    assert [each.code for each in engrave.load(DUET, lang="fi").warnings] == ["lang"]
    with pytest.raises(OptionError, match="'score', 'flute'"):
        engrave.load(DUET, extract="tuba")


@pytest.mark.parametrize(
    ("names", "oct", "pitches"),
    [
        ("c F# Bb b cx", "1", "C4 F#4 Bb4 B4 C##4"),
        ("h b es as fisis", "k", "B3 Bb3 Eb3 Ab3 F##3"),
        ("c", "K", "C1"),
        ("c", "5", "C8"),
    ],
)
def test_note_names(names, oct, pitches):
    thread = "".join(chord(name, tn=n, oct=oct) for n, name in enumerate(names.split()))
    assert " ".join(str(each.notes[0].pitch) for each in measures(thread)[0].chords) == pitches


@pytest.mark.parametrize(
    ("dur", "more", "value"),
    [("8", "", (3, 0)), ("1/2", 'dots="1"', (1, 1)), ("3/8", "", (2, 1)), ("2/1", "", (-1, 0))],
)
def test_durations(dur, more, value):
    (only,) = measures(chord(dur=dur, more=more))[0].chords
    assert (only.type, only.dots) == value


@pytest.mark.parametrize("tuplet", ['name="3:2"', 'n="3"', 'n="3" d="2"', ""])
def test_tuplets(tuplet):
    notes = "".join(chord(tn=n, dur="8", more='tupletID="u"') for n in range(3))
    (bar,) = measures(f'<tuplet id="u" {tuplet}/>' + notes.replace('td="4"', 'td="12"'))
    assert [each.duration for each in bar.chords] == [QUARTER // 3] * 3
    assert [(each.actual.number, len(each.chords)) for each in bar.spanners] == [(3, 3)]


def test_beam_counts_break_a_secondary_beam():
    sides = [(0, 2), (2, 1), (1, 2), (2, 0)]
    counts = (f'beam="b" leftBeams="{left}" rightBeams="{right}"' for left, right in sides)
    notes = "".join(chord(tn=n, dur="16", more=more) for n, more in enumerate(counts))
    (bar,) = measures('<beam id="b"/>' + notes.replace('td="4"', 'td="16"'))
    assert [each.beams[1] for each in bar.chords] == ["begin", "end", "begin", "end"]


def test_marks_stack_by_their_places():
    more = 'upbow="2" staccato="1" finger3="-3" tonguing="4" numtonguing="3" abbrev="2"'
    (only,) = measures(chord(more=more))[0].chords
    marks = [(mark.name, mark.format.placement) for mark in only.notes[0].marks]
    above = [(name, "above") for name in ("staccato", "up-bow", "triple-tongue")]
    assert marks == [*above[:2], ("fingering", "below"), above[2]]
    assert only.tremolo.strokes == 2


def test_a_note_with_its_own_value_gets_its_own_stem():
    (bar,) = measures('<chord tm="1" dur="4"><note name="c"/><note name="e" dur="2"/></chord>')
    assert [each.type for each in bar.chords] == [2, 1]
    assert len({each.voice for each in bar.chords}) == 2


def test_silences_become_rests():
    thread = '<meter tm="1">4/4</meter>' + chord(dur="1") + chord(tm=2, tn=1) + chord("r", 4)
    _, gaps, empty, last = measures(thread)
    assert [(each.rest, each.type) for each in gaps.chords] == [(True, 2), (False, 2), (True, 1)]
    assert [each.measure_rest for each in empty.chords] == [True]
    assert last.chords[0].rest


def test_bar_counts():
    master = '<bar tm="1" tn="2" td="4" count="true"/><bar tm="2" count="false"/>'
    thread = chord(dur="2") + chord(tn=2, dur="2") + chord(tm=2) + chord(tm=3)
    numbers = [(each.number, each.implicit) for each in measures(thread, master)]
    assert numbers == [("1", False), ("2", False), ("2", True), ("3", False)]


def test_references_override_their_targets():
    con = '<con id="k" tm="1" cname="G" coct="k" kname="g"/>'
    staff = '<staff id="s" lines="4"><thRef src="t"/><conRef src="k" tm="2" kacc="3"/></staff>'
    thread = con + bars("cd") + '<barRef barID="b" type="fat"/>'
    first, second = measures(thread, '<bar id="b" tm="2" type="double"/>', staff=staff)
    assert settings(first, Clef) == [Clef("G", 2, -1)]
    assert settings(first, StaffDetails) == [StaffDetails(4)]
    assert [key.fifths for key in settings(first, Key) + settings(second, Key)] == [-2, 3]
    assert [line.style for line in first.barlines] == ["heavy"]


def test_a_free_key_that_is_not_drawn():
    (bar,) = measures('<con tm="1" vis="clef" cname="F" sign1="fis" sign2="b"/>' + chord("fis"))
    (key,) = settings(bar, Key)
    assert (key.steps, key.format.visible) == ((KeyStep(3, 1), KeyStep(6, -1)), False)


@pytest.mark.parametrize("meter", ['<meter tm="1" n="3" d="4"/>', '<meter name="3/4"/>'])
def test_meters(meter):
    assert settings(measures(meter + chord())[0], Time) == [Time((("3", "4"),), 3 * QUARTER)]


def test_a_staff_starts_where_it_says():
    staff = '<staff id="s" startm="2"><thRef src="t" stem="down"/></staff>'
    shown = measures('<con tm="1" cname="F"/>' + bars("cde"), staff=staff)
    assert [(bar.number, bar.chords[0].stem) for bar in shown] == [("2", "down"), ("3", "down")]
    assert settings(shown[0], Clef) == [Clef("F", 4)]


def sign(name, tm):
    return f'<repeat sign="{name}" tm="{tm}"/>'


@pytest.mark.parametrize(
    ("master", "route"),
    [
        ('<bar tm="2" rightRepeat="1"/><bar tm="3" leftRepeat="2"/>', "cddde"),
        (sign("fine", 2) + sign("dcalfine", 4), "cdec"),
        ('<bar tm="2" leftRepeat="1"/>' + sign("dacapo", 3), "ccdccde"),
        ('<bar tm="2" leftRepeat="1"/>' + sign("dcsenzarep", 3), "ccdcde"),
        (sign("segno", 1) + sign("tocoda", 2) + sign("dalsegno", 3) + sign("coda", 3), "cdce"),
        (
            sign("start_klammer", 2)
            + sign("start_klammer", 3)
            + sign("end_klammer", 3)
            + '<bar tm="3" leftRepeat="1"/>',
            "cdce",
        ),
    ],
)
def test_repeat_signs_play(master, route):
    assert played(bars("cde"), master) == route


def test_a_repeat_sign_with_no_time_stands_where_it_is_written():
    thread = chord("c") + '<repeat sign="segno"/>' + chord("d", 2) + '<repeat sign="dalsegno"/>'
    assert played(thread + chord("e", 3)) == "cdde"


def test_registers():
    description = '<description align="left"><localText>Solo</localText></description>'
    register = f'<register tm="1" pipeLen="4,8-,8+" style="circle">{description}</register>'
    boxed = '<register tm="1" pipeLen="16" style="square"/>'
    first, second = measures(register + boxed + chord())[0].directions
    text, circle = first.content
    assert text.runs[0].text == "Solo"
    reeds = [(each.name, each.text) for each in circle.children]
    assert reeds == [("accordion-high", ""), ("accordion-middle", "2")]
    assert second.content[0].format.enclosure == "rectangle"


def test_breaks():
    breaks = '<break tm="2"/><break tm="3" breakLevel="pageBreak" resetPageNo="true"/>'
    _, line, page = measures(bars("cde"), paragraph=breaks)
    assert (line.print.new_system, page.print.new_page, page.print.page_number) == (True, True, "1")


def test_movements_follow_one_another():
    movement = "<workSeg><masterThread/>{}</workSeg>"
    thread = f"<thread>{bars('cd')}</thread>"
    body = movement.format(thread) + movement.format(thread * 2)
    upper, lower = engrave.load(f"<work><body>{body}</body></work>".encode()).parts
    assert [bar.number for bar in upper.measures] == ["1", "2", "1", "2"]
    assert upper.measures[2].print.new_system
    shown = [each.visible for bar in lower.measures for each in settings(bar, StaffDetails)]
    assert shown == [False, True]


@pytest.mark.parametrize(
    "data",
    [
        work(chord(more='beam="lost"')),
        work(chord(more='tupletID="lost"')),
        work(chord() + '<slur left="lost"/>'),
        work(chord() + '<barRef barID="lost"/>'),
        work(chord() + '<conRef src="lost"/>'),
        work(chord(), paragraph='<bracket start="lost" end="lost"/>'),
        work(chord(), paragraph='<stRef src="lost"/>'),
        work(chord(more='id="lost"'), staff='<staff id="s"><thRef src="lost"/></staff>'),
    ],
)
def test_a_dangling_reference_names_its_id(data):
    with pytest.raises(ReadError, match=r"line 1 refers to 'lost'"):
        engrave.load(data)


@pytest.mark.parametrize(
    ("thread", "word"),
    [
        (chord("z"), "name='z'"),
        (chord(dur="crotchet"), "dur='crotchet'"),
        (chord() + "<lyric/>", "<lyric>"),
        (chord(more='colour="red"'), "colour"),
        (chord() + '<meter tm="1">fast</meter>', "'fast'"),
    ],
)
def test_anything_else_warns(thread, word):
    (warning,) = engrave.load(work(thread)).warnings
    assert word in warning.message


def test_a_far_bar_meets_the_limit():
    with pytest.raises(LimitError, match="bars"):
        engrave.load(work(chord() + chord(tm=900_000_000)))


def test_changed_values_give_a_score_or_an_error():
    chance, text, read = random.Random(4), DUET.read_text(encoding="utf-8"), 0
    values = list(re.finditer(r'(?<==")[^"]*', text))[2:]
    for _ in range(120):
        changed = text
        for match in sorted(chance.sample(values, 3), key=lambda match: -match.start()):
            value = chance.choice(["", "0", "7", "-1", "true", chance.choice(values)[0]])
            changed = changed[: match.start()] + value + changed[match.end() :]
        try:
            score = engrave.load(changed.encode())
        except EngraveError:
            continue
        assert len({len(part.measures) for part in score.parts}) == 1
        assert timed_notes(score, Log())
        read += 1
    assert read > 30
