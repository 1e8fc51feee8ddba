"""Decorations, chord symbols, words and text."""

import re

import pytest
from tunes import chords, credits, joins, measures, read_abc, spanners, svg, warnings, words

import engrave
from engrave.read.abc.decorations import DYNAMICS, JUMPS, ON_NOTES
from engrave.read.abc.text import plain
from engrave.score.rhythm import QUARTER


def marks(source):
    return [[mark.name for note in c.notes for mark in note.marks] for c in chords(source)]


def directions(source):
    return [d for measure in measures(source) for d in measure.directions]


def sung(source, verse=0):
    """One word for each note: a syllable with its hyphen or extender, or a star."""
    found = []
    for chord in chords(source):
        lyric = next((each for each in chord.lyrics if each.verse == verse), None)
        text = "".join(map(words, lyric.syllables)).replace(" ", "~") if lyric else "*"
        hyphen = "-" if lyric and lyric.syllabic in ("begin", "middle") else ""
        found.append(text + hyphen + ("_" if lyric and lyric.extend else ""))
    return " ".join(found)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (".A ~B HuC", [["staccato"], ["roll"], ["fermata", "up-bow"]]),
        ("!trill!A +accent+B !Turn! c", [["trill-mark"], ["accent"], ["turn"]]),
        ("U:T=!tenuto!\nU:W=+wedge+\nU:H=!nil!\nTA WB Hc", [["tenuto"], ["staccatissimo"], []]),
        ("T{g}A", [[], ["trill-mark"]]),
        ("!arpeggio![CE]", [["arpeggiate", "arpeggiate"]]),
        ("A !breath!|B", [["breath-mark"], []]),
        ("A !turn!y B", [["words-after", "delayed-turn"], []]),
        ('"<a"">b"A', [["words-before", "words-after"]]),
        ("AzB|cd\ns:!trill! * | .!>!", [["trill-mark"], [], [], ["staccato", "accent"], []]),
    ],
)
def test_marks_on_notes(source, expected):
    assert marks(source) == expected
    assert not warnings(source)


def test_every_decoration_is_drawn():
    source = "|".join(f"!{name}!A2" for name in (*ON_NOTES, *DYNAMICS, *JUMPS)) + "|"
    document = engrave.render(read_abc(source))
    assert document.pages[0].svg().count('class="ornament"') == sum(
        mark.family == "ornament" for mark in ON_NOTES.values()
    )
    assert not document.warnings


def test_a_spacer_makes_room_and_no_rest():
    def width(source):
        return float(re.search(r'width="([\d.]+)', svg(source, crop=True))[1])

    assert width("A yy B|") > width("A y B|") > width("A B|")
    assert len(chords("A y B|")) == 2


def test_fingerings_go_to_their_own_notes():
    notes = chords("[!1!C!3!E]")[0].notes
    assert [note.marks[0].text for note in notes] == ["1", "3"]


def test_a_fermata_on_a_barline():
    assert measures("A H|B")[0].barlines[0].marks[0].name == "fermata"


def test_hairpins_and_long_trills():
    (wedge,) = spanners("L:1/4\nA !<(!B c|d !<)!e", "wedge")
    assert (wedge.start[:3], wedge.stop[:2]) == ((0, QUARTER, "crescendo"), (1, QUARTER))
    assert joins("!trill(!A B !trill)!c", "wavy-line") == ["A4-C5"]


@pytest.mark.parametrize(
    ("text", "root", "alter", "kind", "bass"),
    [
        ("C", "C", None, "major", None),
        ("Bbm7", "B", -1, "minor-seventh", None),
        ("F#dim", "F", 1, "diminished", None),
        ("E♭maj7/g", "E", -1, "major-seventh", "G"),
        ("G+", "G", None, "augmented", None),
        ("Am7b5", "A", None, "half-diminished", None),
        ("D7sus4", "D", None, "other", None),
        ("C6/9", "C", None, "other", None),
    ],
)
def test_chord_symbols(text, root, alter, kind, bass):
    (chord,) = measures(f'"{text}"A')[0].harmonies[0].chords
    assert (*chord.root[:2], chord.kind, chord.bass and chord.bass.name) == (
        root,
        alter,
        kind,
        bass,
    )


def test_an_alternate_chord_is_in_parentheses():
    assert [h.format.parentheses for h in measures('"F(Dm)"A')[0].harmonies] == [False, True]


def test_a_chord_symbol_on_a_spacer_stands_within_the_note_before():
    assert [h.onset for h in measures('"C"A4 "G"y|')[0].harmonies] == [0, QUARTER]


@pytest.mark.parametrize("text", ["Fine", "D.C.", "End", "Coda", "Bass", "4", "slow"])
def test_what_names_no_chord_is_words(text):
    assert not measures(f'"{text}"A')[0].harmonies
    assert words(directions(f'"{text}"A')[0].content[0].runs) == text


def test_annotations_on_one_side_are_stacked():
    found = [(d.placement, words(d.content[0].runs)) for d in directions('"^a""_50%""^b"A')]
    assert found == [("above", "a\nb"), ("below", "50%")]


def test_annotations_can_put_a_note_in_parentheses():
    assert chords('"<("">)"A')[0].notes[0].head.format.parentheses


@pytest.mark.parametrize(
    ("field", "tempo", "families"),
    [
        ("1/4=90", 90, ["metronome"]),
        ('"Gently" 3/8=40', 60, ["words", "metronome"]),
        ('1/4 1/8=20 "lame"', 30, ["metronome", "words"]),
        ("100", 50, ["metronome"]),
        ("C3=100", 150, ["metronome"]),
        ('"Largo"', None, ["words"]),
    ],
)
def test_tempos(field, tempo, families):
    (measure,) = measures(f"Q:{field}\nK:C\nA")
    assert [content.family for content in measure.directions[0].content] == families
    assert next((sound.tempo for sound in measure.sounds), None) == tempo


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("ABcd\nw:mer-ri-ly we", "mer- ri- ly we"),
        ("ABcde\nw:glo--ri -a", "glo- * ri- * a"),
        ("ABcd\nw:oh__ no", "oh_ _ _ no"),
        ("ABc\nw:so_. Yes", "so._ _ Yes"),
        ("ABc\nw:in~a * one\\-off", "in~a * one-off"),
        ("AB|cd\nw:one | two", "one * two *"),
        ("A z {g}B-B\nw:a b c", "a * * b c"),
        ("AB\nw:1. Go on", "1.~Go on"),
        ("AB\nw:ne-\nc\nw:ver", "ne- * ver"),
        ("ABc\nw:one\n+:two three", "one two three"),
        ("ABc\nw:one \\\nw:two three", "one two three"),
        ("AB|\ncd|\nw:a b c d", "a b c d"),
        ("AB|\ncd|\nw:c d", "* * c d"),
        ("%abc-2.1\nAB|\ncd|\nw:a b", "a b * *"),
        ("%abc-2.1\nAB|\nw:\ncd|\nw:c d", "* * c d"),
        ("%%writefields w false\nAB\nw:a b", "* *"),
    ],
)
def test_words_are_matched_to_notes(source, expected):
    assert sung(source) == expected
    assert not warnings(source)


def test_lines_of_words_that_follow_each_other_are_verses():
    source = "AB|\nw:a b\nw:c d\ncd|\nw:e f\nw:g h"
    assert (sung(source), sung(source, 1)) == ("a b e f", "c d g h")


def test_words_can_change_their_font_on_the_way():
    first, second = chords("AB\nw:up\n%%vocalfont Times-Italic\n+:over")
    assert [chord.lyrics[0].format.font.italic for chord in (first, second)] == [None, True]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"\`a\'E\^o\~n\"u\cc\AA\/o\ue\vS\Ho", "àÉôñüçÅøĕŠő"),
        (r"\ss\ae\OE\th", "ßæŒþ"),
        (r"&eacute;&#233;\u00e9\U0001d11e", "ééé𝄞"),
        (r"{\aa} \"{o} \351", "å ö é"),
        (r"a\\b 5\% R\&B; salt & pepper", "a\\b 5% R&B; salt & pepper"),
        (r"\u0000\ud800", "  "),
    ],
)
def test_escapes(typed, meant):
    assert plain(typed) == meant


def test_a_dollar_changes_the_font_or_is_a_dollar():
    runs = read_abc("%%setfont-1 Times-Bold\nT:a $1b$0 $$ $5 $3.50\nA").credits[0].content
    assert [(run.text, run.format.font.bold) for run in runs] == [
        ("a ", None), ("b", True), (" $ $5 $3.50", None),
    ]  # fmt: skip


def test_the_text_round_a_tune():
    score = read_abc(
        "%%center Book\n\nX:7\nT:One % first\nT:Two\nC:Ann\nO:Here\nP:AA\nR:jig\nN:a\n+:b\nK:C\n"
        "%%text before\nP:A\nA|\nW:x\nW:y\nW:\nW:z\n%%begintext\n%%after\n%%endtext\n"
    )
    assert credits(score) == [
        ("preface", "Book"), ("title", "One"), ("subtitle", "Two"), ("composer", "Ann (Here)"),
        ("parts", "AA"), ("foreword", "before"), ("verse", "x\ny"), ("verse", "z"),
        ("afterword", "after"),
    ]  # fmt: skip
    assert (score.title, score.creators) == ("One", (("composer", "Ann"),))


def test_writefields_chooses_what_is_printed():
    score = read_abc("%%writefields XRN\n%%writefields C 0\nX:7\nT:A\nC:B\nR:jig\nN:a\n+:b\nK:C\nA")
    assert credits(score) == [("title", "7. A"), ("rhythm", "jig"), ("afterword", "Notes: a b")]
