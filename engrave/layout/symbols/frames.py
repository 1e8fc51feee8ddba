"""Fretboard frames: a grid of strings and frets, with the fingers on it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from engrave.layout.core.enclosure import ellipse
from engrave.layout.core.formatting import formatted
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.stencil import EMPTY, Stencil, overlay, path, rectangle
from engrave.layout.core.text import look, plain_text
from engrave.layout.symbols.parts import centered, line
from engrave.records import NamedTuple
from engrave.score.harmony import Frame, FrameNote

STRING_GAP: Final = 8.0
FRET_GAP: Final = 10.0
USUAL_HEIGHT: Final = 4 * FRET_GAP
# Shares of the gap between strings.
STROKE: Final = 0.1
NUT: Final = 0.36
DOT: Final = 0.38  # its radius
OPEN: Final = 0.29  # the radius of the sign over an open or a muted string
FINGER_TEXT, FRET_TEXT = 1.35, 1.6
MOST_FRETS: Final = 36  # more than any neck has


class _Grid(NamedTuple):
    """Its top is at y=0 and its middle at x=0."""

    strings: int
    frets: int
    first: int  # the fret in the top space
    across: float  # from string to string
    down: float  # from fret to fret

    @property
    def unit(self) -> float:
        """What sizes the signs, so that they fit a squat grid too."""
        return min(self.across, self.down)

    def x(self, string: int) -> float:
        return ((self.strings + 1) / 2 - string) * self.across

    def y(self, fret: int) -> float:
        return (fret - self.first + 0.5) * self.down


def frame_stencil(frame: Frame, kit: Kit) -> Stencil:
    """Its origin is under the middle of the grid, unless aligned.

    That is at the bottom of its ink where the file gives a height. Otherwise it is a fixed way
    under the nut, so that the grids of a line are level whatever their frets and fingers.
    """
    if not frame.format.visible or frame.strings < 1:
        return EMPTY
    key = ("frame", frame[:-1], look(frame.format))
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        stencil = kit.cache[key] = _frame(frame, kit)
    return stencil


def _frame(frame: Frame, kit: Kit) -> Stencil:
    notes = [n for n in frame.notes if 1 <= n.string <= frame.strings and 0 <= n.fret <= MOST_FRETS]
    if len(notes) < len(frame.notes):
        kit.log.warn("unsupported", "a frame note that is off the fretboard is not drawn")
    grid, barres = _grid(frame, notes), list(_barres(notes))
    radius = DOT * grid.unit
    parts = [*_lines(grid), *_unfingered(frame, notes, barres, grid, kit)]
    parts += [ellipse(grid.x(n.string), grid.y(n.fret), radius, radius) for n in notes if n.fret]
    for fret, low, high in barres:
        parts.append(line(grid.x(low), grid.y(fret), grid.x(high), grid.y(fret), 2 * radius))
    role = Role(FINGER_TEXT * grid.unit)
    for string, finger in {n.string: n.fingering for n in notes if n.fingering}.items():
        figure = plain_text(finger, role, kit, halign="center")
        parts.append(figure.moved(grid.x(string), grid.frets * grid.down + role.size * 0.95))
    label = _position(frame, grid, kit)
    whole = overlay((*parts, label)).labelled(_label(frame, notes))
    stated = frame.format.valign or frame.format.default_y is not None
    box = (grid.x(frame.strings), whole.top, grid.x(1), whole.bottom if stated else USUAL_HEIGHT)
    return formatted(whole, frame.format, kit, "center", "bottom", box)


def _grid(frame: Frame, notes: list[FrameNote]) -> _Grid:
    """It moves up the neck, or grows, to hold every note."""
    stopped = [note.fret for note in notes if note.fret]
    first, frets = max(frame.first_fret or 1, 1), max(frame.frets, 1)
    if stopped:
        if frame.first_fret is None and max(stopped) > frets:
            first = min(stopped)
        first = min(first, *stopped)
        frets = max(frets, max(stopped) - first + 1)
    across = frame.width / max(frame.strings - 1, 1) if frame.width else 0.0
    down = frame.height / frets if frame.height else 0.0
    across = across or down * STRING_GAP / FRET_GAP or STRING_GAP
    return _Grid(frame.strings, frets, first, across, down or across * FRET_GAP / STRING_GAP)


def _lines(grid: _Grid) -> Iterator[Stencil]:
    half = STROKE * grid.unit / 2
    left, right = grid.x(grid.strings) - half, grid.x(1) + half
    for string in range(1, grid.strings + 1):
        yield rectangle(grid.x(string) - half, 0.0, grid.x(string) + half, grid.frets * grid.down)
    for fret in range(grid.frets + 1):
        yield rectangle(left, fret * grid.down - half, right, fret * grid.down + half)
    if grid.first == 1:
        yield rectangle(left, -NUT * grid.unit, right, 0.0)


def _barres(notes: list[FrameNote]) -> Iterator[tuple[int, int, int]]:
    """The fret of each, and its lowest and highest strings. One never stopped goes to the edge."""
    stops = [note for note in notes if note.barre == "stop"]
    for note in notes:
        if note.barre == "start" and note.fret:
            others = [stop.string for stop in stops if stop.fret == note.fret]
            higher = [string for string in others if string < note.string]
            ends = note.string, max(higher) if higher else min(others, default=1)
            yield note.fret, max(ends), min(ends)


def _unfingered(
    frame: Frame, notes: list[FrameNote], barres: list[tuple[int, int, int]], grid: _Grid, kit: Kit
) -> Iterator[Stencil]:
    """The signs over the strings that are open or not played."""
    r, stroke = OPEN * grid.unit, STROKE * grid.unit
    y = -(NUT + 0.25) * grid.unit - r
    played = {note.string for note in notes}
    played.update(string for _, low, high in barres for string in range(high, low + 1))
    for string in sorted({note.string for note in notes if not note.fret}):
        yield ellipse(grid.x(string), y, r, r, stroke)
    if frame.unplayed is None or frame.unplayed in ("x", "X", "×"):
        sign = path("MLML", (-r, -r, r, r, -r, r, r, -r), stroke, rounded=True)
    else:
        sign = plain_text(frame.unplayed, Role(FINGER_TEXT * grid.unit), kit)
    for string in range(1, grid.strings + 1):
        if string not in played and notes:  # an empty frame is a blank to be filled in
            yield centered(sign, grid.x(string), y)


def _position(frame: Frame, grid: _Grid, kit: Kit) -> Stencil:
    text = frame.first_fret_text
    if text is None:
        text = f"{grid.first}fr" if grid.first > 1 else ""
    label = plain_text(text, Role(FRET_TEXT * grid.unit), kit)
    gap = (DOT + 0.3) * grid.unit
    left = frame.first_fret_location == "left"
    x = grid.x(grid.strings) - gap - label.right if left else grid.x(1) + gap - label.left
    return label.moved(x, grid.down / 2 + 0.35 * FRET_TEXT * grid.unit)


def _label(frame: Frame, notes: list[FrameNote]) -> str:
    """As guitarists type it, from the lowest string: "x 3 2 0 1 0"."""
    frets = {note.string: str(note.fret) for note in sorted(notes, key=lambda note: note.fret)}
    barred = {s: str(fret) for fret, low, high in _barres(notes) for s in range(high, low + 1)}
    return " ".join((barred | frets).get(s, "x") for s in range(frame.strings, 0, -1))
