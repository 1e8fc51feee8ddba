"""What holds for any score, on generated and on mutated ones."""

import gc
import math
import random
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import groupby

import pytest
from lxml import etree
from reading import (
    attributes,
    backup,
    direction,
    dump,
    ensemble,
    grace,
    notations,
    note,
    ratio,
    sign,
    solo,
    zipped,
)  # fmt: skip

from engrave.diagnostics import EngraveError
from engrave.read import read

SEEDS = range(8)
DECORATIONS = (
    "",
    "<stem>up</stem>",
    '<lyric number="2"><syllabic>begin</syllabic><text>la</text></lyric>',
    notations("<articulations><accent/></articulations><fermata/>"),
    notations('<dynamics default-y="-70"><p/></dynamics>'),
)
VALUES = ("", "0", "-1", "2.5", "99", "1e9", "NaN", "x", "stop", "start", "yes", "no", "٣", "²")


def beat(rng, **place):
    def pitch():
        return rng.choice("CDEFGAB") + rng.choice(("", "", "#", "b")) + rng.choice("345")

    start, stop = (notations(sign("slur", end)) for end in ("start", "stop"))
    wedge, release = (direction(sign("wedge", end)) for end in ("crescendo", "stop"))
    return rng.choice((
        note(pitch(), 12, rng.choice(DECORATIONS), **place) + note("+" + pitch(), **place),
        wedge + note(pitch(), 6, start, **place) + note(pitch(), 6, stop, **place) + release,
        note(pitch(), 4, ratio(), type="eighth", **place) * 3,
        "".join(note("C4", 6, f'<tie type="{end}"/>', **place) for end in ("start", "stop")),
        grace() + note("r", **place),
    ))  # fmt: skip


def generated(seed):
    rng = random.Random(seed)

    def bar():
        voices = ("".join(beat(rng, voice=n, staff=n) for _ in range(3)) for n in (1, 2))
        return backup(36).join(voices)

    start = attributes(f"<key><fifths>{seed - 4}</fifths></key><staves>2</staves>", "3/4")
    return ensemble(*([start + bar(), bar(), bar()] for _ in range(2)))


def timewise(text):
    root = etree.fromstring(text.encode())
    root.tag, parts = "score-timewise", root.findall("part")
    for shares in zip(*map(list, parts), strict=True):
        measure = etree.SubElement(root, "measure", shares[0].attrib)
        for part, share in zip(parts, shares, strict=True):
            etree.SubElement(measure, "part", part.attrib).extend(share)
    for part in parts:
        root.remove(part)
    return etree.tostring(root)


@pytest.mark.parametrize("seed", SEEDS)
def test_timewise_and_other_divisions_change_nothing(seed):
    text = generated(seed)
    finer = re.sub(r"(<duration>|<divisions>)(\d+)", lambda m: f"{m[1]}{int(m[2]) * 17}", text)
    assert dump(read(text)) == dump(read(timewise(text))) == dump(read(finer))


def test_threads_read_what_one_does():
    texts = [generated(seed) for seed in SEEDS]
    with ThreadPoolExecutor(8) as pool:
        assert dump(list(pool.map(read, texts))) == dump(list(map(read, texts)))


def test_a_score_holds_no_cycles():
    score = read(generated(0))
    gc.collect()
    del score
    assert gc.collect() == 0


LATER = "<attributes><staves>3</staves></attributes><!-- </part> <lyric number='0'/> -->" + note(
    "F#4", 6, '<accidental>sharp</accidental><beam>begin</beam><lyric number="1"/>'
)
FORMS = {
    "partwise": str,
    "timewise": timewise,
    "cdata": lambda t: t.replace(">la<", "><![CDATA[la]]><"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_opening_bars_are_those_of_the_whole(seed, form):
    text = FORMS[form](
        generated(seed).replace('<measure number="3">', f'<measure number="3">{LATER}', 1)
    )
    whole, opening = read(text), read(text, measures=2)
    assert (whole.complete, opening.complete) == (True, False)
    assert read(text, measures=3).complete
    for part in whole.parts:
        del part.measures[2:]
    assert dump(opening.parts) == dump(whole.parts)


def test_spanners_still_open_run_to_the_last_bar_read():
    first = direction(sign("wedge", "crescendo")) + note(more=notations(sign("slur", "start")))
    last = note(more=notations(sign("slur", "stop"))) + direction(sign("wedge", "stop"))
    score = read(solo(first, note() * 2, last), measures=2)
    opening, second = score.parts[0].measures
    slur, wedge = opening.spanners
    assert slur.stop.chord is second.chords[-1]
    assert (wedge.stop[:2], score.warnings) == ((1, second.duration), ())


def mutate(text, rng):
    root = etree.fromstring(text)
    nodes = list(root.iterdescendants("*"))
    for node in rng.sample(nodes, min(len(nodes), rng.choice((1, 3, 20)))):
        other, change = rng.choice(nodes), rng.randrange(6)
        if change == 0 and not len(node):
            node.text = rng.choice(VALUES)
        elif change <= 1 and node.attrib:
            node.set(rng.choice(node.keys()), rng.choice(VALUES))
        elif change == 2:
            node.getparent().remove(node)
        elif change == 3:
            node.tag = other.tag
        else:
            (node.addnext if change == 4 else node.append)(etree.fromstring(etree.tostring(other)))
    return etree.tostring(root)


def finite(value):
    if isinstance(value, dict | list):
        return all(map(finite, value.values() if isinstance(value, dict) else value))
    return not isinstance(value, float) or math.isfinite(value)


def check_contract(score):
    assert finite(dump(score))
    assert len({tuple(measure.duration for measure in part.measures) for part in score.parts}) == 1
    serials = []
    for part in score.parts:
        chords = [chord for measure in part.measures for chord in measure.chords]
        serials += [note.serial for chord in chords for note in chord.notes]
        assert all(0 <= note.staff < part.staves for chord in chords for note in chord.notes)
        assert all(chord.rest or n.pitch or n.unpitched for chord in chords for n in chord.notes)
        for measure in part.measures:
            assert measure.duration > 0
            for timed in (measure.chords, measure.changes, measure.directions, measure.harmonies):
                times = [0, *(item.onset for item in timed), measure.duration]
                assert times == sorted(times)
                assert all(0 <= item.staff < part.staves for item in timed)
        assert all(chord.beam or not chord.beams for chord in chords)
        beamed = sorted((c for c in chords if c.beam), key=lambda chord: id(chord.beam))
        for _, run in groupby(beamed, lambda chord: chord.beam):
            stemmed = [chord for chord in run if chord.beams or not chord.rest]
            assert [chord.beams[0] for chord in (stemmed[0], stemmed[-1])] == ["begin", "end"]
            assert all(len(chord.beams) == chord.type - 2 for chord in stemmed)
    assert len(set(serials)) == len(serials)


@pytest.mark.parametrize("seed", SEEDS)
def test_mutated_scores_keep_the_contract_or_are_refused(seed):
    rng, text = random.Random(seed), generated(seed).encode()
    survivors = 0
    for _ in range(20):
        try:
            score = read(mutate(text, rng), measures=rng.choice((None, 2)))
        except EngraveError:
            continue
        check_contract(score)
        survivors += 1
    assert survivors > 10


def test_damaged_bytes_are_read_or_refused():
    rng, text = random.Random(0), solo(note("F#4") * 4)
    refused = 0
    for data in [text.encode(), text.encode("utf-16"), zipped({"a.xml": text})] * 150:
        damaged = bytearray(data)
        damaged[rng.randrange(len(data))] = rng.randrange(256)
        try:
            check_contract(read(damaged))
        except EngraveError:
            refused += 1
    assert 0 < refused < 450
