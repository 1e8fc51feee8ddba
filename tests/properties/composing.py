"""Random but valid scores: parts, staves, voices, and most of what can be written on them."""

import random

from reading import (
    attributes,
    backup,
    direction,
    ensemble,
    grace,
    notations,
    note,
    ratio,
    sign,
)

BEAT = 12  # divisions
# Each rhythm is a list of a duration, its type and its dots; 4 is an eighth of a triplet.
RHYTHMS = (
    [(24, "half", 0)],
    [(18, "quarter", 1), (6, "eighth", 0)],
    [(12, "quarter", 0)],
    [(6, "eighth", 0)] * 2,
    [(9, "eighth", 1), (3, "16th", 0)],
    [(4, "eighth", 0)] * 3,
    [(3, "16th", 0)] * 4,
)
MARKS = (
    "<articulations><staccato/></articulations>",
    "<articulations><accent/><tenuto/></articulations>",
    "<ornaments><trill-mark/></ornaments>",
    "<technical><fingering>3</fingering></technical>",
    "<fermata/>",
)
DIRECTIONS = (
    "<dynamics><pp/></dynamics>",
    "<dynamics><sfz/></dynamics>",
    '<words font-style="italic">dolce</words>',
    "<words>poco a poco ritardando</words>",
    "<rehearsal>B</rehearsal>",
)
LINES = (("wedge", "crescendo"), ("wedge", "diminuendo"), ("pedal", "start"), ("dashes", "start"))
SYLLABLES = ("la", "Strumpf", "o", "through", "été")
CLEFS = {"G2": 34, "F4": 22, "C3": 28}  # the step on the middle line, counted from C0


def compose(seed, bars=6):
    rng = random.Random(seed)
    beats, fifths = rng.choice((2, 3, 4)), rng.randint(-5, 5)
    parts = [part(rng, bars, beats, fifths) for _ in range(rng.randint(1, 3))]
    listing = "".join(
        f'<score-part id="P{n}"><part-name>Part {n}</part-name></score-part>'
        for n in range(1, len(parts) + 1)
    )
    return ensemble(*parts, header="<movement-title>Study</movement-title>", listing=listing)


def part(rng, bars, beats, fifths):
    clefs = rng.choice((["G2"], ["C3"], ["G2", "F4"]))
    signs = "".join(
        f'<clef number="{n}"><sign>{clef[0]}</sign><line>{clef[1]}</line></clef>'
        for n, clef in enumerate(clefs, 1)
    )
    inner = f"<key><fifths>{fifths}</fifths></key><staves>{len(clefs)}</staves>{signs}"
    music = [bar(rng, beats, clefs) for _ in range(bars)]
    return [attributes(inner, f"{beats}/4") + music[0], *music[1:]]


def bar(rng, beats, clefs):
    voices = []
    for staff, clef in enumerate(clefs, 1):
        shifts = rng.choice(([0], [0], [3, -3]))
        for place, shift in enumerate(shifts):
            there = {"voice": 2 * staff - 1 + place, "staff": staff}
            sung = len(clefs) == 1 and not place
            figures = voice(rng, beats, CLEFS[clef] + shift, sung, there)
            # Only in a staff's first voice, since one direction twice in one place is drawn once.
            voices.append("".join(f if place else directed(rng, f, staff) for f in figures))
    return backup(beats * BEAT).join(voices)


def voice(rng, beats, middle, sung, place):
    figures, left = [], beats * BEAT
    while left:
        rhythm = rng.choice([r for r in RHYTHMS if sum(value[0] for value in r) <= left])
        left -= sum(value[0] for value in rhythm)
        figures.append(figure(rng, rhythm, middle, sung, place))
    return figures


def directed(rng, music, staff):
    side = f'placement="{rng.choice(("above", "below"))}"'
    there = {"more": f"<staff>{staff}</staff>", "on": side}
    if rng.random() < 0.1:
        tag, start = rng.choice(LINES)
        music = direction(sign(tag, start), **there) + music + direction(sign(tag, "stop"), **there)
    return direction(rng.choice(DIRECTIONS), **there) + music if rng.random() < 0.15 else music


def figure(rng, rhythm, middle, sung, place):
    """Notes and rests, or chords that a slur or ties join."""
    join = rng.choice((None, None, "slur", "tied")) if len(rhythm) > 1 else None
    music, pitches = "", []
    for index, (duration, type, dots) in enumerate(rhythm):
        value = "<dot/>" * dots + (ratio() if duration == 4 else "")
        if not join and rng.random() < 0.15:
            music += note("r", duration, value, type=type, **place)
            continue
        if not (join == "tied" and index == 1):
            pitches = chord(rng, middle)
            if rng.random() < 0.08:
                there = f"<voice>{place['voice']}</voice><staff>{place['staff']}</staff>"
                music += grace(chord(rng, middle)[0]).replace("<voice>1</voice>", there)
        end = {0: "start", 1 if join == "tied" else len(rhythm) - 1: "stop"}.get(index)
        for count, pitch in enumerate(pitches):
            more = value
            if end and (join == "tied" or (join and not count)):
                more += notations(sign(join, end, place["voice"]))
            if not count and rng.random() < 0.15:
                more += notations(rng.choice(MARKS))
            if not count and sung and rng.random() < 0.6:
                syllabic = f"<syllabic>{rng.choice(('single', 'begin', 'end'))}</syllabic>"
                more += f"<lyric>{syllabic}<text>{rng.choice(SYLLABLES)}</text></lyric>"
            music += note("+" * bool(count) + pitch, duration, more, type=type, **place)
    return music


def chord(rng, middle):
    steps = sorted(rng.sample(range(middle - 7, middle + 8), rng.choice((1, 1, 1, 2, 3))))
    return [f"{'CDEFGAB'[s % 7]}{rng.choice(('', '', '', '#', 'b'))}{s // 7}" for s in steps]
