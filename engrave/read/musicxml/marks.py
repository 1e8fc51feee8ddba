"""Symbols as trees of Marks that mirror the XML."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.texts import accidental_value
from engrave.read.musicxml.values import STEPS
from engrave.read.tree import Element, listed, spelled
from engrave.score.marks import Mark
from engrave.score.rhythm import NOTE_TYPES


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


ARTICULATIONS: Final = _names(
    """accent strong-accent staccato tenuto detached-legato staccatissimo spiccato scoop plop doit
    falloff breath-mark caesura stress unstress soft-accent other-articulation"""
)
ORNAMENTS: Final = _names(
    """trill-mark turn delayed-turn inverted-turn delayed-inverted-turn vertical-turn
    inverted-vertical-turn shake mordent inverted-mordent schleifer haydn other-ornament"""
)
TECHNICAL: Final = _names(
    """up-bow down-bow harmonic open-string thumb-position fingering pluck double-tongue
    triple-tongue stopped snap-pizzicato fret string bend tap heel toe fingernails hole arrow
    handbell brass-bend flip smear open half-muted harmon-mute golpe other-technical"""
)
DIRECTION_SYMBOLS: Final = _names(
    """segno coda dynamics metronome harp-pedals damp damp-all eyeglasses string-mute scordatura
    percussion accordion-registration staff-divide other-direction"""
)
CHILDREN: Final = {
    "dynamics": _names(
        """p pp ppp pppp ppppp pppppp f ff fff ffff fffff ffffff mp mf sf sfp sfpp fp rf rfz sfz
        sffz fz n pf sfzp other-dynamics"""
    ),
    "metronome": _names(
        """beat-unit beat-unit-dot beat-unit-tied per-minute metronome-arrows metronome-note
        metronome-relation"""
    ),
    "beat-unit-tied": _names("beat-unit beat-unit-dot"),
    "metronome-note": _names(
        "metronome-type metronome-dot metronome-beam metronome-tied metronome-tuplet"
    ),
    "metronome-tuplet": _names("actual-notes normal-notes normal-type normal-dot"),
    "harp-pedals": _names("pedal-tuning"),
    "pedal-tuning": _names("pedal-step pedal-alter"),
    "scordatura": _names("accord"),
    "accord": _names("tuning-step tuning-alter tuning-octave"),
    "percussion": _names(
        """glass metal wood pitched membrane effect timpani beater stick stick-location
        other-percussion"""
    ),
    "stick": _names("stick-type stick-material"),
    "accordion-registration": _names("accordion-high accordion-middle accordion-low"),
    "harmonic": _names("natural artificial base-pitch touching-pitch sounding-pitch"),
    "bend": _names("bend-alter pre-bend release with-bar"),
    "hole": _names("hole-type hole-closed hole-shape"),
    "arrow": _names("arrow-direction arrow-style arrowhead circular-arrow"),
    "harmon-mute": _names("harmon-closed"),
}
# Elements whose text layout computes with.
INTEGERS: Final = {
    "fret": (0, 99),
    "string": (1, 99),
    "accordion-middle": (1, 3),
    "tuning-octave": (0, 9),
    "actual-notes": (1, 9999),
    "normal-notes": (1, 9999),
}
DECIMALS: Final = {"bend-alter": (-48, 48), "pedal-alter": (-2, 2), "tuning-alter": (-12, 12)}
CHOICES: Final = {
    "beat-unit": NOTE_TYPES,
    "metronome-type": NOTE_TYPES,
    "normal-type": NOTE_TYPES,
    "pedal-step": STEPS,
    "tuning-step": STEPS,
}
DOTS: Final = ("beat-unit-dot", "metronome-dot", "normal-dot")


def read_mark(cx: Context, element: Element, family: str | None = None) -> Mark | None:
    """None where the symbol is not printed, or a bad value leaves it without meaning."""
    return mark_tree(cx, element, family or element.tag) if cx.format(element).visible else None


def mark_tree(cx: Context, element: Element, family: str) -> Mark | None:
    """Printed or not."""
    key = (spelled(element), family)
    mark = cx.marks.get(key)
    if mark is None and (mark := _tree(cx, element, family)):
        cx.marks[key] = mark
    return mark


def _tree(cx: Context, element: Element, family: str) -> Mark | None:
    tag = element.tag
    text = _text(cx, element, tag)
    if text is None:
        return None
    children = []
    for child in listed(element):
        if child.tag not in CHILDREN.get(tag, ()):
            cx.unsupported(child)
        elif mark := mark_tree(cx, child, child.tag):
            children.append(mark)
        elif child.tag != "accordion-middle":
            return None
    if len(children) > cx.limits.dots:
        dots = [child.name for child in children if child.name in DOTS]
        cx.check("dots", len(dots) / 2, "dots on a note", element)  # a metronome mark has two notes
    stated, attributes = cx.split(element)
    return Mark(family, tag, text, stated, attributes, tuple(children))


def _text(cx: Context, element: Element, tag: str) -> str | None:
    if tag in CHOICES:
        return cx.choice(element, CHOICES[tag])
    if tag == "accidental-mark":
        return accidental_value(cx, element)
    if tag == "accordion-middle" and not cx.text(element):
        return "1"
    if tag in INTEGERS:
        number: float | None = cx.integer(element, *INTEGERS[tag])
    elif tag in DECIMALS:
        number = cx.number(element, *DECIMALS[tag])
    else:
        return cx.text(element) if element.text else ""
    return None if number is None else f"{number:g}"
