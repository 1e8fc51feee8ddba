"""What stands before a column's notes: grace notes, and the clefs, keys and times among them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from engrave.layout.core.boxes import FAR, separation, shifted
from engrave.layout.core.ink_map import around
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape, Sign
from engrave.layout.measuring.chords.cell import fit_chords
from engrave.records import NamedTuple

SIGN_GAP: Final = 7.5
BEFORE_SIGN: Final = 6.0  # more than the padding between notes
KEY_GAP: Final = 12.0
GRACE_GAP: Final = 3.0
GRACE_TO_MAIN: Final = 5.5
GRACE_MARGIN: Final = 6.0  # ink that passes this near, above or below, is in a grace note's way
GRACE_REACH: Final = 60.0  # no flag or dot of a grace note reaches further to its right
MOST_BOXES: Final = 128  # spacing compares neighbours box by box, so a longer run counts as one


class Prefix(NamedTuple):
    """One staff's share. `boxes` is its ink, which grows to the left."""

    staff: int
    graces: list[ChordShape]
    signs: list[tuple[Sign, float]]  # each with the number of grace notes before it
    boxes: list[Box]


def set_prefixes(prefixes: list[Prefix], kit: Kit) -> list[tuple[int, Sign]]:
    """Shifts the grace notes of one column of a part. Returns its signs, each with its staff."""
    for prefix in prefixes:
        if not prefix.boxes:
            prefix.boxes.append((0.0, -FAR, 0.0, FAR))
    voices = [{shape.chord.voice for shape in prefix.graces} for prefix in prefixes]
    if len(set().union(*voices)) < sum(map(len, voices)):  # a run crosses between the staves
        return _set_together(prefixes, kit)
    return [sign for prefix in prefixes for sign in _set_together([prefix], kit)]


def _set_together(prefixes: Sequence[Prefix], kit: Kit) -> list[tuple[int, Sign]]:
    places: dict[int, list[list[ChordShape]]] = {}
    for at, prefix in enumerate(prefixes):
        for shape in prefix.graces:
            place = shape.chord.grace.place if shape.chord.grace else 0
            places.setdefault(place, [[] for _ in prefixes])[at].append(shape)
    waiting = [sorted(prefix.signs, key=lambda sign: sign[1]) for prefix in prefixes]
    near = [list(prefix.boxes) for prefix in prefixes]
    signs: list[tuple[int, Sign]] = []
    edge, gap, leading = 0.0, GRACE_TO_MAIN, True
    for place in (*sorted(places, reverse=True), -1):
        for prefix, own, boxes in zip(prefixes, waiting, near, strict=True):
            while own and own[-1][1] > place:
                sign, box = _set_sign(own.pop()[0], boxes)
                signs.append((prefix.staff, sign))
                prefix.boxes.append(box)
                boxes.append(box)
                edge, gap = min(edge, box[0]), GRACE_GAP
        if place < 0:
            break
        inks = [fit_chords(shapes, kit) if shapes else [] for shapes in places[place]]
        shapes = [shape for own in places[place] for shape in own]
        if leading and all(shape.chord.grace and shape.chord.grace.after for shape in shapes):
            # These end the note before, so they do not tuck under the next one's accidentals.
            edge, leading = min(edge, *(box[0] for boxes in near for box in boxes)), False
        clear = [
            -separation(ink, boxes, GRACE_MARGIN) for ink, boxes in zip(inks, near, strict=True)
        ]
        edge = min(edge - max(shape.width for shape in shapes), *clear) - gap
        for shape in shapes:
            shape.shift += edge
        for prefix, ink, boxes in zip(prefixes, inks, near, strict=True):
            moved = shifted(ink, edge)
            prefix.boxes.extend(moved)
            boxes[:] = [box for box in boxes if box[0] < edge + GRACE_REACH] + moved
            boxes.append((edge, FAR, edge, FAR))  # a sign on any of the staves stands left of them
        gap = GRACE_GAP
    for prefix in prefixes if places else ():
        # Tucked under the note before it, a grace note would seem to belong to that.
        prefix.boxes.append((edge - GRACE_GAP, -FAR, edge, FAR))
        if len(prefix.boxes) > MOST_BOXES:
            prefix.boxes[:] = [around(prefix.boxes)]
    return signs


def _set_sign(sign: Sign, boxes: list[Box]) -> tuple[Sign, Box]:
    gap = SIGN_GAP if sign.kind == "clef" else KEY_GAP  # a key is no accidental
    x = min([box[0] for box in boxes]) - gap - sign.stencil.right
    left, top, right, bottom = sign.stencil.box(x)
    return sign._replace(x=x), (left - BEFORE_SIGN, top - 15, right, bottom + 15)
