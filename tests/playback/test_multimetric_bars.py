"""Non-controlling bars: each part keeps its own barlines, and none waits for another."""

import pytest

import engrave
from engrave.read import read
from engrave.score.rhythm import QUARTER

FREE = 'non-controlling="yes"'


def start(beats):
    time = f"<time><beats>{beats}</beats><beat-type>4</beat-type></time>"
    return f"<attributes><divisions>1</divisions>{time}</attributes>"


def notes(step, count, alter=0):
    pitch = f"<pitch><step>{step}</step><alter>{alter}</alter><octave>4</octave></pitch>"
    return f"<note>{pitch}<duration>1</duration><type>quarter</type></note>" * count


def wedge(kind):
    return f'<direction><direction-type><wedge type="{kind}"/></direction-type></direction>'


# Number, attributes and music, in the order in which a timewise file has them.
BARS = [
    ("1", "", {"A": start(3) + notes("C", 3), "B": start(2) + notes("F", 2, 1)}),
    ("X1", FREE, {"B": wedge("crescendo") + notes("F", 2, 1)}),
    ("2", FREE, {"A": notes("D", 3)}),
    ("X2", FREE, {"B": notes("G", 2) + wedge("stop")}),
    ("3", "", {"A": notes("E", 3), "B": start(3) + notes("A", 3)}),
]
PARTS = "<part-list>" + "".join(f'<score-part id="{id}"/>' for id in "AB") + "</part-list>"


def partwise(bars=BARS):
    def part(id):
        own = (
            f'<measure number="{n}" {a}>{music[id]}</measure>'
            for n, a, music in bars
            if id in music
        )
        return f'<part id="{id}">{"".join(own)}</part>'

    return f"<score-partwise>{PARTS}{part('A')}{part('B')}</score-partwise>"


def timewise():
    def bar(number, attributes, music):
        parts = "".join(f'<part id="{id}">{each}</part>' for id, each in music.items())
        return f'<measure number="{number}" {attributes}>{parts}</measure>'

    return f"<score-timewise>{PARTS}{''.join(bar(*each) for each in BARS)}</score-timewise>"


ONE_PART_MARKED = [(n, "" if n == "2" else a, music) for n, a, music in BARS]


@pytest.mark.parametrize("xml", [partwise(), timewise(), partwise(ONE_PART_MARKED)])
def test_both_parts_run_without_gaps(xml):
    document = engrave.render(xml)
    rows = {id: [row for row in document.time_map() if row.part == id] for id in "AB"}
    for id in "AB":
        assert [row.start for row in rows[id]] == [beat / 2 for beat in range(9)]
        assert all(row.id for row in rows[id])
    assert [row.bar for row in rows["B"]] == ["1", "1", "X1", "X1", "X2", "X2", "3", "3", "3"]
    assert not document.warnings


def test_each_part_has_its_own_barlines_accidentals_and_lines():
    upper, lower = (part.measures for part in read(partwise(), measures=2).parts)
    assert [each.duration // QUARTER for each in upper] == [6, 3]
    assert [(line.onset // QUARTER, line.opens) for line in upper[0].barlines] == [(3, "2")]
    assert [line.onset // QUARTER for line in lower[0].barlines] == [2, 4]
    assert [bool(c.notes[0].accidental) for c in lower[0].chords[:4]] == [True, False] * 2
    (hairpin,) = lower[0].spanners
    assert (hairpin.start[:2], hairpin.stop[:2]) == ((0, 2 * QUARTER), (0, 6 * QUARTER))


def test_a_short_bar_costs_no_later_barline():
    bars = [*BARS[:3], ("X2", FREE, {"B": notes("F", 1)}), BARS[4]]
    for part in read(partwise(bars)).parts:
        assert [each.duration // QUARTER for each in part.measures] == [6, 3]
