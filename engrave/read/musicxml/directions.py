"""The `direction` element."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.read.musicxml.draft import Bar, LineSign
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.marks import DIRECTION_SYMBOLS, mark_tree, read_mark
from engrave.read.musicxml.sound import is_reference, read_sound
from engrave.read.musicxml.texts import EDITORIAL, editorial, texts
from engrave.read.tree import Element, line_of, listed, spelled
from engrave.score.formatting import Placement, Text
from engrave.score.marks import Content, Direction, Mark, Words, reformatted
from engrave.score.sound import Sound
from engrave.score.spanners import Moment

CHILDREN: Final = frozenset(("offset", "voice", "staff", "sound", *EDITORIAL))
SIMPLE: Final = frozenset(("offset", "voice", "staff"))
TEXT_FAMILIES: Final = {"words": "words", "symbol": "words", "rehearsal": "rehearsal"}
LINE_TYPES: Final = {
    "wedge": ("crescendo", "diminuendo", "stop", "continue"),
    "dashes": ("start", "stop", "continue"),
    "bracket": ("start", "stop", "continue"),
    "pedal": ("start", "stop", "sostenuto", "change", "continue", "discontinue", "resume"),
    "octave-shift": ("up", "down", "stop", "continue"),
    "principal-voice": ("start", "stop"),
}
PLAYED: Final = ("dynamics", "metronome")
SYSTEM_RELATIONS: Final = ("only-top", "also-top", "none")


def system_relation(cx: Context, element: Element) -> str | None:
    relation = cx.choice(element, SYSTEM_RELATIONS, "system")
    return None if relation == "none" else relation


def read_direction(bar: Bar, element: Element) -> None:
    cx = bar.cx
    found: dict[str, Element] = {}
    items: list[Element] = []
    for child in listed(element):
        if (tag := child.tag) == "direction-type":
            items += listed(child)
        elif tag in CHILDREN:
            found.setdefault(tag, child)
        else:
            cx.unsupported(child)
    staff = bar.staff(found.get("staff"))
    offset = (bar.ticks(found["offset"]) or 0) if "offset" in found else 0
    sounds = bool(offset and cx.flag(found["offset"], "sound"))
    reference = "level" in found and is_reference(cx, element)
    own, others = cx.split(element)
    if len(items) == 1 and items[0].tag in LINE_TYPES and SIMPLE.issuperset(found):  # half of all
        _line_sign(bar, items[0], staff, offset, own.placement, sounds, reference)
        return
    content: list[Content] = []
    unprinted: list[Mark] = []
    for family, group in groupby(items, lambda item: TEXT_FAMILIES.get(item.tag)):
        if family:
            content += [Words(family, text) for text in _texts(cx, list(group))]
            continue
        for item in group:
            if item.tag in LINE_TYPES:
                _line_sign(bar, item, staff, offset, own.placement, sounds, reference)
            elif item.tag in PLAYED and not (own.visible and cx.format(item).visible):
                unprinted += filter(None, [mark_tree(cx, item, item.tag)])
            elif symbol := _symbol(cx, item):
                content.append(symbol)
    if "footnote" in found or "level" in found:
        content += editorial(cx, element)
    tempo = any(isinstance(item, Mark) and item.name == "metronome" for item in content)
    delay, jump = offset * sounds, False
    for sound in element.iterchildren("sound") if "sound" in found else ():
        read_sound(bar, sound, staff if "staff" in found else None, offset * sounds)
        heard = bar.measure.sounds.pop() if reference else bar.measure.sounds[-1]
        tempo = tempo or heard.tempo is not None
        jump = jump or heard.leaves
        delay = heard.onset - bar.clock.now
    if reference:
        content = [reformatted(item, item.format._replace(reference=True)) for item in content]
    elif unprinted:
        bar.measure.sounds.append(Sound(bar.clock.now + delay, staff, marks=tuple(unprinted)))
    if content and own.visible:
        placement = own.placement or content[0].format.placement
        direction = Direction(bar.clock.now, staff, _identified(content, own.id), placement, offset)
        direction.tempo, direction.delay, direction.jump = tempo, delay, jump
        direction.after_graces = len(bar.graces)
        if others:
            direction.directive = bool(cx.flag(element, "directive"))
            direction.system = system_relation(cx, element)
        bar.measure.directions.append(direction)


def _texts(cx: Context, elements: list[Element]) -> list[Text]:
    if len(elements) > 1:
        return texts(cx, elements)
    key = spelled(elements[0])
    if key not in cx.words:
        cx.words[key] = texts(cx, elements)
    return cx.words[key]


def _identified(content: list[Content], name: str | None) -> tuple[Content, ...]:
    """The `id` of a direction goes to the first thing that it shows."""
    first = content[0]
    if name and not first.format.id:
        first = reformatted(first, first.format._replace(id=name))
    return (first, *content[1:])


def _symbol(cx: Context, element: Element) -> Content | None:
    if element.tag == "image":
        return cx.image(element)
    if element.tag not in DIRECTION_SYMBOLS:
        cx.unsupported(element)
        return None
    mark = read_mark(cx, element)
    if mark and mark.name in ("dynamics", "metronome", "other-direction"):
        return mark if mark.children or mark.text or mark.format.smufl else None
    return mark


def _line_sign(
    bar: Bar,
    element: Element,
    staff: int,
    offset: int,
    placement: Placement | None,
    sounds: bool,
    reference: bool,
) -> None:
    cx, kind = bar.cx, element.tag
    stated, others = cx.split(element)
    rest = dict(others)
    sign, number = rest.pop("type", None), rest.pop("number", "1")
    if sign not in LINE_TYPES[kind]:
        sign = cx.choice(element, LINE_TYPES[kind], "type")
    if sign is None:
        cx.invalid(element, "type")
    elif sign != "continue":
        attributes = tuple(rest.items())
        if sounds:
            attributes += (("sound", "yes"),)
        if reference:
            stated = stated._replace(reference=True)
        moment = Moment(bar.index, bar.clock.now, sign, offset, stated, attributes, len(bar.graces))
        text = cx.text(element) if element.text else ""
        placement = placement or stated.placement
        bar.draft.line_signs.append(
            LineSign(kind, number, staff, moment, placement, text, line_of(element))
        )
