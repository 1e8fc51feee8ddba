"""Pitches, from staff positions, clefs, keys, accidentals and octave lines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from benchmarks.proofread.page.ink import Mark, Row
from benchmarks.proofread.page.printed import Head, Staff, System

CLEFS: Final = {"gClef": 32, "cClef": 28, "fClef": 24}  # G4, C4 and F3
CLEF_OCTAVES: Final = {"8va": 1, "8vb": -1, "15ma": 2, "15mb": -2}
PERCUSSION_BOTTOM: Final = 30  # E4, as in the treble clef
SHIFTS: Final = {"ottava": 1, "quindicesima": 2, "ventiduesima": 3}
ALTERS: Final = {
    "Natural": 0, "Sharp": 1, "Flat": -1, "DoubleSharp": 2, "SharpSharp": 2, "DoubleFlat": -2,
    "NaturalSharp": 1, "NaturalFlat": -1, "TripleSharp": 3, "TripleFlat": -3,
    "QuarterToneSharpStein": 0.5, "QuarterToneFlatStein": -0.5, "KomaFlat": -0.5,
    "ThreeQuarterTonesSharpStein": 1.5, "ThreeQuarterTonesFlatZimmermann": -1.5,
}  # fmt: skip
NATURAL: Final = frozenset((0.0,))
# In spaces.
OFF_LINE: Final = 0.15  # a head that is further from a line or a space is on neither
UNISON: Final = 2.8  # two heads this near share an accidental

Alters = frozenset[float]


def read_pitches(system: System, staff: Staff, before: Staff | None = None) -> None:
    """`before` is the same staff in the system above, where a long bar may have begun."""
    reader = _Reader(staff, before)
    signs = [(mark.box[0], mark) for mark in staff.ink.every("clef", "key", "accidental")]
    barlines = [(barline.left, None) for barline in system.barlines if staff in barline.staves]
    heads = [(head.x, head) for head in staff.heads if not head.rest]
    events: list[tuple[float, Mark | Head | None]] = [*signs, *barlines, *heads]
    for _, event in sorted(events, key=lambda event: event[0]):
        if event is None:
            reader.in_force = {}
        elif isinstance(event, Head):
            reader.head(event)
        else:
            getattr(reader, event.kind)(event)
    staff.in_force = reader.in_force if system.open_end else {}


class _Reader:
    """Goes along one staff."""

    def __init__(self, staff: Staff, before: Staff | None) -> None:
        self.staff = staff
        self.anchor: tuple[float, int] | None = None  # a height, and the degree that lies there
        self.tablature = False
        self.signature: dict[int, Alters] = {}
        self.in_force = dict(before.in_force) if before else {}
        self.fresh: dict[int, Alters] = {}  # accidentals that wait for their heads
        self.signed: dict[int, Head] = {}
        self.shifts = [_shift(mark, staff) for mark in staff.ink.marks["octave-shift"]]
        self.ledgers = Row(staff.ink.marks["ledger-line"], lambda mark: mark.box[0])

    def degree(self, y: float) -> int | None:
        if self.anchor is None:
            return None
        steps = (self.anchor[0] - y) / self.staff.space * 2
        return self.anchor[1] + round(steps) if abs(steps - round(steps)) < 2 * OFF_LINE else None

    def clef(self, mark: Mark) -> None:
        sign, *figures = mark.pieces
        self.tablature = "Tab" in sign.glyph
        if sign.glyph[:5] in CLEFS:
            octaves = next((n for word, n in CLEF_OCTAVES.items() if word in sign.glyph), 0)
            if figures:
                octaves = int("".join(figure.glyph[-1] for figure in figures)) // 7
                octaves *= 1 if figures[0].origin[1] < sign.origin[1] else -1
            self.anchor = sign.origin[1], CLEFS[sign.glyph[:5]] + 7 * octaves
        elif "Percussion" in sign.glyph and self.staff.lines:
            self.anchor = self.staff.lines[-1], PERCUSSION_BOTTOM
        else:
            self.anchor = None

    def key(self, mark: Mark) -> None:
        signs = [(degree % 7, alters) for degree, alters in self._signs(mark)]
        self.signature = {step: alters for step, alters in signs if alters != NATURAL}
        if self.staff.heads and mark.box[0] > self.staff.heads[0].x:
            self.in_force = {}

    def accidental(self, mark: Mark) -> None:
        for degree, alters in self._signs(mark):
            self.fresh[degree] = self.fresh.get(degree, alters) | alters

    def _signs(self, mark: Mark) -> Iterator[tuple[int, Alters]]:
        for piece in mark.pieces:
            name, degree = piece.glyph.removeprefix("accidental"), self.degree(piece.origin[1])
            if degree is not None and not name.startswith(("Parens", "Bracket")):
                yield degree, frozenset((ALTERS[name],) if name in ALTERS else ())

    def head(self, head: Head) -> None:
        head.fret = self.tablature or bool(head.text and not head.glyph and self.anchor is None)
        line = self.degree(head.y)
        if line is None:
            return
        head.degree = line + 7 * next((n for a, b, n in self.shifts if a <= head.x <= b), 0)
        head.unledgered = not all(self._has_ledger(head, y) for y in self._ledger_heights(head))
        if line in self.fresh:
            self.in_force[line], self.signed[line] = self.fresh.pop(line), head
        first = self.signed.get(line)
        head.signed = first is not None and head.x - first.x < UNISON * self.staff.space
        head.alters = self.in_force.get(line, self.signature.get(line % 7, NATURAL))

    def _ledger_heights(self, head: Head) -> list[float]:
        lines, space = self.staff.lines, self.staff.space
        if not lines or lines[0] <= head.y <= lines[-1]:
            return []
        edge, way = (lines[0], -space) if head.y < lines[0] else (lines[-1], space)
        return [edge + way * n for n in range(1, int((head.y - edge) / way + OFF_LINE) + 1)]

    def _has_ledger(self, head: Head, y: float) -> bool:
        space = self.staff.space
        return any(
            piece.box[2] > head.left
            and abs((piece.box[1] + piece.box[3]) / 2 - y) < OFF_LINE * space
            for mark in self.ledgers.between(head.left - 4 * space, head.right)
            for piece in mark.pieces
        )


def _shift(mark: Mark, staff: Staff) -> tuple[float, float, int]:
    """Its ends, and by how many octaves it raises the notes between them."""
    names = " ".join(piece.glyph for piece in mark.pieces)
    octaves = next((n for word, n in SHIFTS.items() if word in names), 0)
    middle = (staff.lines[0] + staff.lines[-1]) / 2 if staff.lines else mark.center[1]
    lowers = "Bassa" in names or ("Alta" not in names and mark.center[1] > middle)
    return mark.box[0], mark.box[2], -octaves if lowers else octaves
