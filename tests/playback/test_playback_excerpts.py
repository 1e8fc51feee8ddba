"""Excerpts, and scores played in turn."""

import random
import re
from dataclasses import replace

import pytest
from playing import Played, direction, note, score
from test_playback_route import (
    CODA,
    DC,
    DS,
    FINAL,
    FINE,
    LETTERS,
    MIDDLE,
    OPEN,
    ROUTES,
    SEGNO,
    START,
    STOP,
    TO_CODA,
    A,
    B,
    C,
    D,
    E,
    bar,
    close,
    halves,
    letters,
    sound,
)

import engrave
from engrave.diagnostics import Log
from engrave.playback import heard, timed_notes

FIRST, SECOND = bar("C", "", close(), "1"), bar("D", ending="2")
EXCERPTS = {
    "plain": ([A, B, C, D], (1, 3), "BC"),
    "a repeat inside": ([A, OPEN + B, C + close(), D], (1, 4), "BCBCD"),
    "a repeat from before": ([OPEN + A, B, C + close(), D], (1, 4), "BCD"),
    "a repeat that ends later": ([A, OPEN + B, C, D + close()], (1, 3), "BC"),
    "endings inside": ([A, OPEN + B, FIRST, SECOND, E], (1, 4), "BCBD"),
    "endings of an earlier repeat": ([OPEN + A, B, FIRST, SECOND, E], (1, 5), "BCDE"),
    "the second ending alone": ([A, B, FIRST, SECOND, E], (3, 5), "DE"),
    "the first ending alone": ([A, OPEN + B, FIRST, SECOND], (1, 3), "BCB"),
    "a da capo that leads outside": ([A, OPEN + B + FINE + close(), C + DC], (1, 3), "BBC"),
    "a dal segno inside": ([A, SEGNO + B + FINE, C + DS, D], (1, 4), "BCB"),
    "a coda outside": ([A, SEGNO + B + TO_CODA, C + DS, CODA + D], (1, 3), "BCBC"),
    "over two movements": ([A, B, (1, C), (2, D + DC), (3, E)], (1, 4), "BCDCD"),
}


@pytest.mark.parametrize("name", EXCERPTS)
def test_the_route_of_an_excerpt(name):
    measures, bars, expected = EXCERPTS[name]
    played = Played(measures, excerpt=range(*bars))
    assert (letters(played), played.notes[0][1], played.codes) == (expected, 0, set())


def test_an_excerpt_starts_with_all_that_is_in_force():
    attributes = (
        "<attributes><key><fifths>3</fifths></key><time><beats>2</beats><beat-type>2</beat-type>"
        "</time><transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose></attributes>"
    )
    change = '<midi-instrument id="I"><midi-program>72</midi-program></midi-instrument>'
    setup = f'<sound tempo="60" damper-pedal="yes">{change}</sound>'
    soft = direction("<dynamics><p/></dynamics>")
    measures = [attributes + A, setup + soft + note("B3", 48, START), note("B3", 48, STOP), D]
    played = Played(measures, excerpt=range(2, 3))
    assert played.notes == [(57, 0, 4)]
    assert played.events("note_on", "velocity") == [(0, 50)]
    assert played.events("set_tempo", "tempo") == [(0, 1e6)]
    assert played.events("program_change", "program") == [(0, 71)]
    assert played.events("key_signature", "key") == [(0, "G")]
    assert played.events("time_signature", "numerator", "denominator") == [(0, 2, 2)]
    assert played.controls(64) == [(0, 127), (4, 0)]
    assert [n[1:5] for n in timed_notes(played.score, Log())] == [(0, 4, "P0", "3")]


def test_a_second_ending_does_not_start_with_the_first_endings_tempo():
    first = bar("C", sound('tempo="30"'), close(), "1")
    played = Played([sound('tempo="60"') + A, first, SECOND], excerpt=range(2, 3))
    assert played.events("set_tempo", "tempo") == [(0, 1e6)]


def test_following_scores_are_played_in_turn_each_with_its_own_sound():
    violin = '<midi-instrument id="I"><midi-program>41</midi-program></midi-instrument>'
    second = score([B + DC])
    second.movement_title = "Gigue"
    played = Played([sound('tempo="60"') + A], instruments=[violin], following=(second,))
    assert played.notes == [(57, 0, 4), (59, 4, 8), (59, 8, 12)]
    assert played.events("set_tempo", "tempo") == [(0, 1e6), (4, 5e5)]
    assert played.events("program_change", "program") == [(0, 40), (4, 0)]
    assert played.events("marker", "text") == [(4, "Gigue")]
    assert len(played.file.tracks) == 2
    assert [n[1:3] for n in timed_notes(played.score, Log())] == [(0, 4), (4, 6), (6, 8)]


def test_tones_are_heard_until_the_pedal_lifts():
    down, up = sound('damper-pedal="yes"'), sound('damper-pedal="no"')
    measure = down + note("C4") + note("D+4") + up + note("E4")
    notes, tones = heard(score([measure]), Log())
    assert [each.end for each in notes] == [0.5, 1, 1.5]
    assert [tone[:3] for tone in tones] == [(0, 1, 60), (0.5, 1, 62.25), (1, 1.5, 64)]


def test_any_excerpt_of_any_signs_plays_only_its_own_bars_without_a_gap(monkeypatch):
    monkeypatch.setattr("engrave.playback.walk.SPARE_EVENTS", 50)
    chance = random.Random(4)
    signs = ["", "", "", "", OPEN, SEGNO, CODA, close(), DC, DS, TO_CODA, FINE, MIDDLE]
    for _ in range(150):
        measures = []
        for _ in range(6):
            before, between, after = chance.choices(signs, k=3)
            whole = bar("A", before, after, chance.choice([None, None, None, "1", "2"]))
            measures.append(whole.replace(A, halves("AB", between)))
        first, stop = sorted(chance.sample(range(7), 2))
        notes = timed_notes(replace(score(measures), excerpt=range(first, stop)), Log())
        assert [each.start for each in notes] == list(range(len(notes)))
        assert notes
        assert {int(each.bar) - 1 for each in notes} <= set(range(first, stop))


@pytest.mark.parametrize("name", ROUTES)
def test_a_part_alone_takes_the_route_that_another_states(name):
    def notes_only(measure):
        if isinstance(measure, tuple):
            return measure[0], notes_only(measure[1])
        return "".join(re.findall(f"<attributes>.*?</attributes>|<note.*?</note>|{FINAL}", measure))

    measures, expected = ROUTES[name]
    rows = engrave.render(score(measures, map(notes_only, measures)), parts=[2]).time_map()
    assert "".join(LETTERS[row.pitch] for row in rows) == expected


def test_the_option_measures_plays_an_excerpt():
    document = engrave.render(score([sound('tempo="60"') + A, B, C]), measures="2-3")
    assert [(row.start, row.bar, row.page) for row in document.time_map()] == [
        (0, "2", 1),
        (4, "3", 1),
    ]
