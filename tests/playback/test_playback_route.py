"""Repeats, endings and jumps. Each letter is a bar that plays that note."""

import random

import pytest
from playing import Played, direction, note, score

from engrave.diagnostics import Log
from engrave.playback import timed_notes

LETTERS = {57: "A", 59: "B", 48: "C", 50: "D", 52: "E", 53: "F", 55: "G"}
OPEN = '<barline location="left"><repeat direction="forward"/></barline>'


def close(attributes=""):
    return f'<barline><repeat direction="backward" {attributes}/></barline>'


def sound(attributes):
    return f"<sound {attributes}/>"


def bar(letter, before="", after="", ending=None):
    if ending:
        before += f'<barline location="left"><ending number="{ending}" type="start"/></barline>'
        after += f'<barline><ending number="{ending}" type="stop"/></barline>'
    return before + note(f"{letter}3", 48) + after


A, B, C, D, E = map(bar, "ABCDE")
DC, FINE = sound('dacapo="yes"'), sound('fine="yes"')
SEGNO, DS = sound('segno="s"'), sound('dalsegno="s"')
CODA, TO_CODA = sound('coda="c"'), sound('tocoda="c"')
MIDDLE = '<barline location="middle"><repeat direction="backward"/></barline>'

MIDDLE_OPEN = MIDDLE.replace("backward", "forward")
FINAL = "<barline><bar-style>light-heavy</bar-style></barline>"
FOUR = "<attributes><time><beats>4</beats><beat-type>4</beat-type></time></attributes>"


def halves(pair, between, after=""):
    return note(f"{pair[0]}3", 24) + between + note(f"{pair[1]}3", 24) + after


def worded(jump):
    words = {FINE: "Fine", DC: "D.C.", DS: "D.S."}[jump]
    return direction(f"<words>{words}</words>").replace("</direction>", f"{jump}</direction>")


def middle_ending(number, kind, repeat=""):
    return f'<barline location="middle"><ending number="{number}" type="{kind}"/>{repeat}</barline>'


ROUTES = {
    "a double repeat in mid-bar": (
        [A, halves("BC", MIDDLE + MIDDLE_OPEN), D + close()],
        "ABABCDCD",
    ),
    "a double repeat, its halves swapped": (
        [A, halves("BC", MIDDLE_OPEN + MIDDLE), D + close()],
        "ABABCDCD",
    ),
    "a double repeat on the right": (
        [A + close() + OPEN.replace("left", "right"), B + close()],
        "AABB",
    ),
    "in mid-bar with no location": ([A, halves("BC", close()), D], "ABABCD"),
    "forward-repeat in mid-bar": (
        [halves("AB", sound('forward-repeat="yes"')), C + close()],
        "ABCBC",
    ),
    "endings in mid-bar": (
        [
            halves("AB", middle_ending(1, "start")),
            halves(
                "CD",
                middle_ending(1, "stop", '<repeat direction="backward"/>')
                + middle_ending(2, "start"),
                '<barline><ending number="2" type="stop"/></barline>',
            ),
        ],
        "ABCAD",
    ),
    "a repeat for reference": (
        [A + close().replace("<repeat", '<level reference="yes"/><repeat'), B],
        "AB",
    ),
    "fine in mid-bar": ([halves("CD", FINE), E + DC], "CDEC"),
    "fine in mid-bar, with its word": ([halves("CD", worded(FINE)), E + DC], "CDEC"),
    "the word Fine a little before its barline": (
        [halves("CD", worded(FINE), FINAL), E + DC],
        "CDECD",
    ),
    "the words D.C. a little early": ([A + FINE, halves("BC", worded(DC))], "ABCA"),
    "da capo to an upbeat": ([FOUR + note("A3", 24), B + FINE, halves("CD", worded(DC))], "ABCAB"),
    "segno in mid-bar": ([halves("AB", SEGNO), halves("CD", worded(DS))], "ABCBCD"),
    "coda in mid-bar": ([halves("AB", TO_CODA), C + DC, halves("DE", CODA)], "ABCAE"),
    "a segno before the numbers restart": ([A, SEGNO + B + FINE, (1, C), (2, D + DS)], "ABCDB"),
    "a coda numbered anew": ([A + TO_CODA, B + DC, (1, CODA + C), (2, D)], "ABACD"),
    "a trio numbered anew": ([A, B + FINE, (1, C), (2, D + DC), (1, E)], "ABCDABE"),
    "a repeat over restarted numbers": ([A, OPEN + B, (1, C), (2, D + close())], "ABCDBCD"),
    "no repeat over a final barline": ([A, OPEN + B + FINAL, (1, C), (2, D + close())], "ABCDCD"),
    "each movement its own segno": (
        [SEGNO + A, B + DS, (1, C), (2, SEGNO + D + DS)],
        "ABABCDD",
    ),
    "from the start": ([A, bar("B", after=close()), C], "ABABC"),
    "from a forward repeat": ([A, bar("B", OPEN, close()), C], "ABBC"),
    "times": ([bar("A", after=close('times="3"')), B], "AAAB"),
    "from the last repeat": ([bar("A", after=close()), bar("B", after=close())], "AABB"),
    "forward-repeat": ([A, bar("B", sound('forward-repeat="yes"'), close())], "ABB"),
    "nested": ([bar("A", OPEN), bar("B", OPEN, close()), bar("C", after=close())], "ABBCABBC"),
    "in mid-bar": ([A, note("B3", 36) + MIDDLE + note("C3"), D], "ABABCD"),
    "endings": ([A, bar("B", "", close(), "1"), bar("C", ending="2"), D], "ABACD"),
    "shared ending": ([A, bar("B", "", close(), "1, 2"), bar("C", ending="3")], "ABABAC"),
    "alternating endings": (
        [A, bar("B", "", close(), "1, 3"), bar("C", "", close(), "2"), bar("D", ending="4")],
        "ABACABAD",
    ),
    "first ending alone": ([A, bar("B", "", close(), "1"), C], "ABAC"),
    "second ending alone": ([bar("A", after=close()), bar("B", ending="2"), C], "AABC"),
    "short bracket": (
        [A, bar("B", ending="1"), bar("C", after=close()), bar("D", ending="2")],
        "ABCAD",
    ),
    "a repeat from the second ending": (
        [A, bar("B", "", close(), "1"), bar("C", OPEN, "", "2"), bar("D", after=close())],
        "ABACDCD",
    ),
    "a repeat after the endings": (
        [A, bar("B", "", close(), "1"), bar("C", ending="2"), bar("D", after=close())],
        "ABACDD",
    ),
    "fine in a first ending": (
        [A, bar("B", "", FINE + close(), "1, 3"), bar("C", "", DC, "2")],
        "ABACAB",
    ),
    "a movement after an unnumbered bar": (
        [A, B, ("X1", C), (0, D), (1, bar("E", after=DC))],
        "ABCDEDE",
    ),
    "da capo": ([A, bar("B", after=DC), C], "ABABC"),
    "al fine": ([bar("A", after=FINE), bar("B", after=DC)], "ABA"),
    "fine written early": ([bar("A", FINE), bar("B", DC)], "ABA"),
    "fine in a repeat": ([bar("A", after=FINE + close()), bar("B", after=DC)], "AABA"),
    "after-jump": (
        [bar("A", after=FINE + close('after-jump="yes"')), bar("B", after=DC)],
        "AABAA",
    ),
    "repeat before da capo": ([A, bar("B", OPEN, DC + close())], "ABBAB"),
    "last ending after da capo": (
        [A, bar("B", "", close(), "1"), bar("C", "", FINE, "2"), bar("D", after=DC)],
        "ABACDAC",
    ),
    "endings for a da capo": ([A, bar("B", "", DC, "1"), bar("C", ending="2")], "ABAC"),
    "dal segno": ([A, bar("B", SEGNO), bar("C", after=DS), D], "ABCBCD"),
    "a segno only drawn": ([A, bar("B", direction("<segno/>")), bar("C", after=DS)], "ABCBC"),
    "a segno on a barline": (
        [bar("A", after='<barline segno="s"><segno/></barline>'), bar("B", after=DS)],
        "ABB",
    ),
    "named segnos": (
        [bar("A", SEGNO), bar("B", sound('segno="t"')), bar("C", after=DS)],
        "ABCABC",
    ),
    "al coda": (
        [A, bar("B", SEGNO, TO_CODA), bar("C", after=DS), bar("D", CODA)],
        "ABCBD",
    ),
    "to coda in a repeat": (
        [bar("A", after=TO_CODA), bar("B", after=close()), bar("C", after=DC), bar("D", CODA)],
        "ABABCAD",
    ),
    "to coda on a repeat": (
        [bar("A", after=TO_CODA), bar("B", "", close()), bar("C", CODA)],
        "ABAC",
    ),
    "a repeat in the coda": (
        [bar("A", after=TO_CODA), bar("B", after=DC), bar("C", OPEN + CODA, close())],
        "ABACC",
    ),
    "time-only": ([bar("A", after=sound('dacapo="yes" time-only="1,2"')), B], "AAAB"),
    "time-only fine": (
        [bar("A", after=sound('fine="yes" time-only="3"')), bar("B", after=close('times="9"'))],
        "ABABA",
    ),
    "movements": (
        [A, B, (1, bar("C", after=FINE)), (2, bar("D", after=DC)), (1, E)],
        "ABCDCE",
    ),
}


def letters(played):
    return "".join(LETTERS[key] for key, _, _ in played.notes)


@pytest.mark.parametrize("name", ROUTES)
def test_route(name):
    measures, expected = ROUTES[name]
    played = Played(measures)
    assert letters(played) == expected
    assert not played.codes


def test_signs_in_one_part_lead_them_all():
    assert letters(Played([A, B], [bar("C", after=close()), D])) == "AABCCD"


def test_a_jump_to_nowhere_warns():
    played = Played([bar("A", after=DS), B])
    assert (letters(played), played.codes) == ("AB", {"playback-jump"})


def test_a_note_for_the_second_time_only():
    second = note("B3", 24, attributes='time-only="2"')
    assert Played([note("A3", 24) + second + close()]).notes == [(57, 0, 2), (57, 4, 6), (59, 6, 8)]


def test_a_numeric_fine_is_the_length_of_the_last_note():
    played = Played([bar("A", after=sound('fine="12"')), bar("B", after=DC)])
    assert played.notes == [(57, 0, 4), (59, 4, 8), (57, 8, 9)]


def test_going_back_restores_tempo_and_dynamics():
    played = Played([A, bar("B", sound('tempo="60" dynamics="50"'), close())])
    assert played.events("set_tempo", "tempo") == [(0, 5e5), (4, 1e6), (8, 5e5), (12, 1e6)]
    assert [force for _, force in played.events("note_on", "velocity")] == [90, 45, 90, 45]


def test_a_tie_leads_into_either_ending():
    start, stop = note("A3", 48, '<tie type="start"/>'), note("A3", 48, '<tie type="stop"/>')
    endings = [bar("B", "", close(), "1"), bar("B", ending="2")]
    played = Played([start, *(each.replace(B, stop) for each in endings)])
    assert played.notes == [(57, 0, 8), (57, 8, 16)]


def test_endless_repeats_are_cut(monkeypatch):
    monkeypatch.setattr("engrave.playback.walk.SPARE_EVENTS", 100)
    many = close('times="99"')
    played = Played([bar("A", OPEN), bar("B", OPEN), bar("C", OPEN, many), D + many, E + many])
    assert played.codes == {"playback-endless"}
    assert letters(played).endswith("CDE")
    assert len(played.notes) < 200


def test_any_signs_give_a_route_that_ends(monkeypatch):
    monkeypatch.setattr("engrave.playback.walk.SPARE_EVENTS", 100)
    chance = random.Random(9)
    starts = ["", "", OPEN, SEGNO, CODA]
    ends = ["", close(), close('times="9" after-jump="yes"'), DC, DS, TO_CODA, FINE, MIDDLE]
    for _ in range(150):
        signs = (starts, ends, [None, None, "1", "2", "1, 3"])
        measures = [bar("A", *map(chance.choice, signs)) for _ in range(6)]
        notes = timed_notes(score(measures), Log())
        assert len(notes) < 300
        assert [each.start for each in notes] == [2.0 * i for i in range(len(notes))]


def test_a_fine_in_mid_bar_stops_the_other_parts_too():
    played = Played([halves("CD", FINE), E + DC], [A, B])
    assert played.notes[-1] == (57, 8, 10)


def test_a_fine_waits_for_the_part_that_has_it_last():
    played = Played([halves("CD", FINE), E + DC], [A + FINE, B])
    assert played.notes[3:5] == [(48, 8, 10), (50, 10, 12)]


def test_a_fine_after_a_short_voice_ends_the_whole_bar():
    voices = halves("CD", "") + "<backup><duration>48</duration></backup>" + note("A3", 24)
    assert letters(Played([voices + FINE, E + DC])) == "CADECAD"


START, STOP = '<tie type="start"/>', '<tie type="stop"/>'


def test_a_tie_leads_back_over_a_repeat():
    first = OPEN + note("A3", 24, STOP) + note("B3", 12) + note("A3", 12, START) + close()
    played = Played([note("A3", 48, START), first, B])
    assert [n for n in played.notes if n[0] == 57] == [(57, 0, 6), (57, 7, 10), (57, 11, 12)]


def test_a_tie_leads_to_the_coda():
    tied = note("A3", 48, STOP)
    played = Played([note("A3", 48, START) + TO_CODA, tied + DC, CODA + tied])
    assert played.notes == [(57, 0, 8), (57, 8, 16)]


def test_a_tie_that_the_route_leaves_before_its_end_leads_nowhere():
    first = note("A3", 24, START) + note("B3", 24) + TO_CODA
    played = Played([first, note("A3", 48, STOP) + DC, CODA + note("A3", 48, STOP)])
    assert played.notes[-3:] == [(57, 8, 10), (59, 10, 12), (57, 12, 16)]


def test_a_tie_holds_over_another_parts_mid_bar_signs():
    cut = sound('segno="s"').join([note("C3")] * 4)
    assert Played([note("A3", 48, START), note("A3", 48, STOP)], [cut, B]).notes[0] == (57, 0, 8)


SECTIONS = {
    "in any order": ([A, B, C], [(2, 3), (0, 1), (0, 1), (1, 2)], "CAAB"),
    "each with its repeats": ([A, B + close()], [(1, 2), (0, 1), (1, 2)], "BBABB"),
    "endings by the time round": (
        [A, bar("B", ending="1"), bar("C", ending="2"), D],
        [(0, 3), (3, 4), (0, 3)],
        "ABDAC",
    ),
}


@pytest.mark.parametrize("name", SECTIONS)
def test_sections_in_a_stated_order(name):
    measures, order, expected = SECTIONS[name]
    assert letters(Played(measures, play_order=tuple(range(*run) for run in order))) == expected


def test_a_section_has_the_tempo_that_stands_before_it():
    measures = [sound('tempo="60"') + A, B, sound('tempo="30"') + C]
    played = Played(measures, play_order=(range(2, 3), range(1, 2)))
    assert played.events("set_tempo", "tempo") == [(0, 2e6), (4, 1e6)]
