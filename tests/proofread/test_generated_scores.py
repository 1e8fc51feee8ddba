"""Random scores read as their files, however they are arranged."""

import random

import pytest
from composing import compose
from proofing import BACKWARD, FORWARD, barline, clef, ending, faults, key, shift, tied
from reading import PIANO, attributes, backup, ensemble, note, solo

VIEWS = (
    {},
    {"width": 90},
    {"measures": "3-5"},
    {"transpose": "-m3"},
    {"transpose": 6},
    {"split_parts": True},
    {"concert_pitch": True},
)
CLEFS = (("G", 2), ("F", 4), ("C", 3))
CLARINET = "<transpose><diatonic>-1</diatonic><chromatic>-2</chromatic></transpose>"


def changeable(seed):
    """Few lines and many signs: clefs, keys and octave lines change among notes and grace notes."""
    rng = random.Random(seed)
    top, lower = (changing_part(rng, staves) for staves in (1, 2))
    top[0] = attributes(key(rng.randint(-4, 4)) + CLARINET) + top[0]
    lower[0] = attributes(key(rng.randint(-4, 4)) + "<staves>2</staves>") + lower[0]
    top[3] = barline("left", ending("start", 1)) + top[3] + barline("right", ending("stop", 1))
    top[4] = barline("left", ending("start", 2)) + top[4] + barline("right", ending("stop", 2))
    for part in (top, lower):
        part[1] = barline("left", FORWARD) + part[1]
        part[3] += barline("right", BACKWARD)
    return ensemble(top, lower)


def changing_part(rng, staves):
    lines = [changing_staff(rng, staff) for staff in range(1, staves + 1)]
    return [backup(48).join(bar) for bar in zip(*lines, strict=True)]


def changing_staff(rng, staff):
    shifted, held = False, None

    def signs():
        nonlocal shifted
        chance = rng.random()
        if chance < 0.08:
            return clef(*rng.choice(CLEFS), staff)
        if chance < 0.2:
            shifted = not shifted
            return shift(
                rng.choice(("up", "down")) if shifted else "stop", rng.choice((8, 8, 15)), staff
            )
        return ""

    def pitch():
        return rng.choice("CF") + rng.choice(("", "#", "b")) + rng.choice("345")

    place = {"voice": staff, "staff": staff}
    for bar in range(6):
        music = f"<attributes>{key(rng.randint(-4, 4))}</attributes>" * (staff == 1 and bar == 2)
        for beat in range(4):
            for _ in range(0 if held else rng.choice((0, 0, 0, 1, 3))):
                music += signs() + note(pitch(), None, type="16th", first="<grace/>", **place)
            ends, sound = ["stop"] * bool(held), held or pitch()
            held = sound if rng.random() < 0.2 and (bar, beat) not in ((3, 3), (5, 3)) else None
            music += signs() + note(sound, 12, tied(*ends, *["start"] * bool(held)), **place)
        yield music + shift("stop", staff=staff) * (shifted and bar == 5)


def interwoven(seed):
    """Three voices on two staves: they cross over, hide notes, and meet barlines in mid-bar."""
    rng = random.Random(seed)
    ends = ("", "", "", barline("right", BACKWARD), barline("right", "<bar-style>none</bar-style>"))
    bars = [backup(48).join(weave(rng, voice) for voice in (1, 2, 3)) for _ in range(6)]
    return solo(*(bar + rng.choice(ends) for bar in bars), start=PIANO)


def weave(rng, voice):
    def pitch(steps):
        return rng.choice(steps) + rng.choice(("", "", "#", "b")) + rng.choice("45")

    def staff():
        return 1 + ((voice == 3) != (rng.random() < 0.1))

    music, now = "", 0
    while now < 48:
        duration = rng.choice([length for length in (6, 12, 24) if now + length <= 48])
        if voice == 1 and now == 24 and rng.random() < 0.3:
            music += rng.choice((barline("middle", FORWARD), f"<attributes>{key(2)}</attributes>"))
        hidden = 'print-object="no"' * (rng.random() < 0.06)
        music += note(pitch("CDFG"), duration, voice=voice, staff=staff(), on=hidden)
        if rng.random() < 0.2:
            music += note("+" + pitch("EAB"), duration, voice=voice, staff=staff())
        now += duration
    return music


@pytest.mark.parametrize("view", VIEWS, ids=str)
@pytest.mark.parametrize("write", [compose, changeable, interwoven])
def test_generated_scores_read_as_their_files(write, view):
    for seed in range(2):
        assert faults(write(f"{view} {seed}"), **view) == [], seed
