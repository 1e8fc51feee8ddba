"""Starts and stops."""

import pytest
from reading import (
    PIANO,
    backup,
    bar,
    bars,
    direction,
    forward,
    grace,
    notations,
    note,
    quarters,
    sign,
)  # fmt: skip

START, STOP = sign("slur", "start"), sign("slur", "stop")
TIE, UNTIE = notations('<tied type="start"/>'), notations('<tied type="stop"/>')


def joined(measure):
    return [tuple(e and str(e.note.pitch) for e in (s.start, s.stop)) for s in measure.spanners]


def extents(*measures):
    return [
        (
            s.start.measure,
            quarters(s.start.onset),
            s.stop.measure,
            quarters(s.stop.onset),
            s.stop.type,
        )
        for measure in measures
        for s in measure.spanners
    ]


def slurred(pitch, *ends, **options):
    return note(pitch, 12, notations(*ends), **options)


def line(tag, type, number=1, **options):
    return direction(sign(tag, type, number), **options)


@pytest.mark.parametrize("middle", [(START, STOP), (STOP, START)])
def test_a_slur_is_closed_before_it_is_reopened(middle):
    music = slurred("C4", START) + slurred("D4", *middle) + slurred("E4", STOP)
    assert joined(bar(music)) == [("C4", "D4"), ("D4", "E4")]


def test_a_stop_before_its_start_in_the_file():
    music = forward(12) + slurred("C5", STOP, staff=1) + backup(24)
    assert joined(bar(music + slurred("C3", START, voice=5, staff=2), start=PIANO)) == [
        ("C3", "C5")
    ]


def test_two_voices_use_one_number_at_once():
    upper = slurred("C5", START) + note() + slurred("E5", STOP) + backup(24)
    lower = slurred("C4", START, voice=2) + note(voice=2) + slurred("E4", STOP, voice=2)
    assert joined(bar(upper + lower)) == [("C5", "E5"), ("C4", "E4")]


def test_a_slur_from_a_grace_note():
    assert joined(bar(grace("D4", notations(START)) + slurred("C4", STOP))) == [("D4", "C4")]


def test_loose_slur_ends_are_left_out():
    assert joined(bar(slurred("C4", STOP) + slurred("D4", START), codes=["spanner"])) == []


def test_a_forgotten_start_does_not_catch_a_later_stop():
    whole = slurred("D4", START) + slurred("E4", STOP)
    measures = bars(slurred("C4", START), note(), whole, slurred("F4", STOP), codes=["spanner"])
    assert [joined(measure) for measure in measures] == [[], [], [("D4", "E4")], []]


def test_a_hidden_slur_takes_its_stop_with_it():
    hidden = note(more=f'<notations print-object="no">{START}<fermata/></notations>')
    measure = bar(hidden + slurred("D4", STOP))
    assert (measure.spanners, measure.chords[0].notes[0].marks) == ([], ())


def test_nested_notations_and_control_points():
    start = sign("slur", "start", on='bezier-x="5" bezier-y="9" orientation="under"')
    (slur,) = bar(slurred("C4", notations(start)) + slurred("D4", STOP), codes=["xml"]).spanners
    assert (slur.start.bezier, slur.start.format.placement) == ((5, 9), "below")


def test_a_control_point_in_divisions_is_not_taken_for_one_straight_above():
    start = sign("slur", "start", on='bezier-offset="6" bezier-y="20"')
    (slur,) = bar(note(more=notations(start)) + note(more=notations(STOP))).spanners
    assert slur.start.bezier is None


def test_a_wavy_line_on_one_note_keeps_its_sound():
    ends = sign("wavy-line", "start", on='trill-step="half"') + sign("wavy-line", "stop")
    (wavy,) = bar(slurred("C4", f"<ornaments>{ends}</ornaments>")).spanners
    assert wavy.start.note is wavy.stop.note
    assert wavy.attributes == (("trill-step", "half"),)


def test_ties_pair_by_pitch_across_voices_and_once():
    first, _ = bars(
        note("C4", 48, TIE + TIE) + note("+G#4", 48, TIE),
        note("Ab4", 48, UNTIE) + backup(48) + note("C4", 48, UNTIE, voice=2),
    )
    assert sorted(joined(first)) == [("C4", "C4"), ("G#4", "Ab4")]
    assert all(s.start.note.tied_to_next and s.stop.note.tied_to_previous for s in first.spanners)


def test_ties_without_a_stop():
    assert joined(bar(note("C4", 12, TIE) + note("C4"))) == [("C4", "C4")]
    assert joined(bar(note("C4", 12, TIE) + note("D4"), codes=["spanner"])) == [("C4", None)]
    assert joined(bar(slurred("C4", '<tied type="let-ring"/>') + note("C4"))) == [("C4", None)]


def ending(type, number, more=""):
    location = "left" if type == "start" else "right"
    return f'<barline location="{location}">{sign("ending", type, number)}{more}</barline>'


def test_a_tie_into_a_second_ending():
    repeat = '<repeat direction="backward"/>'
    _, first, second = bars(
        note("C4", 48, TIE),
        ending("start", "1, 2") + note("C4", 48, UNTIE) + ending("stop", "1, 2", repeat),
        ending("start", 3) + note("C4", 48, UNTIE) + ending("discontinue", 3),
    )
    assert (first.spanners[0].numbers, first.spanners[0].closed) == ((1, 2), True)
    assert (second.spanners[0].closed, second.spanners[1].start) == (False, None)
    assert [barline.repeat for barline in first.barlines] == ["backward"]


def test_an_unclosed_ending_runs_to_its_repeat():
    repeat = '<barline><repeat direction="backward"/></barline>'
    first = bars(ending("start", 1), repeat, "", codes=["spanner"])[0]
    assert (first.spanners[0].last, first.spanners[0].closed) == (1, True)


def test_a_wedge_whose_stop_comes_first_in_the_file():
    music = note() + line("wedge", "stop") + backup(12) + line("wedge", "crescendo")
    assert extents(bar(music + note(voice=2))) == [(0, 0, 0, 1, "stop")]


@pytest.mark.parametrize(
    ("tag", "type"), [("wedge", "diminuendo"), ("pedal", "start"), ("octave-shift", "up")]
)
def test_loose_ends_of_lines(tag, type):
    unclosed = bars(note() + line(tag, type) + note(), note(), note(), codes=["spanner"])
    assert extents(*unclosed) == [(0, 1, 0, 2, "none")]
    assert bar(note() + line(tag, "stop"), codes=["spanner"]).spanners == []


def test_two_wedges_with_one_number_end_together():
    music = line("wedge", "crescendo") + note() + line("wedge", "diminuendo") + note()
    measure = bar(music + line("wedge", "stop") * 2 + note())
    assert extents(measure) == [(0, 0, 0, 2, "stop"), (0, 1, 0, 2, "stop")]


def test_pedals_restart_change_and_are_drawn_once():
    press = line("pedal", "start")
    music = press * 2 + note() + press + note() + line("pedal", "change") + note()
    measure = bar(music + line("pedal", "stop"))
    assert extents(measure) == [(0, 0, 0, 1, "none"), (0, 1, 0, 3, "stop")]
    assert [[quarters(c.onset) for c in s.changes] for s in measure.spanners] == [[], [2]]


def test_words_before_dashes_stay_a_direction():
    start = direction("<words>cresc.</words>", sign("dashes", "start"), on='placement="below"')
    measure = bar(start + note() + line("dashes", "stop"))
    assert measure.directions[0].content[0].runs[0].text == "cresc."
    assert (measure.spanners[0].kind, measure.spanners[0].placement) == ("dashes", "below")


def test_an_octave_shift_knows_its_size():
    start = direction(sign("octave-shift", "down", on='size="15"'))
    assert bar(start + note() + line("octave-shift", "stop")).spanners[0].octaves == -2
