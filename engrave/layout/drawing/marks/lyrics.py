"""Verses on their baselines, with hyphens and extenders."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.display.ink import Rect
from engrave.display.sheet import Item
from engrave.layout.core.boxes import spread
from engrave.layout.drawing.marks.arbiter import near_enough
from engrave.layout.drawing.marks.placement import (
    STRAY,
    Piece,
    clear_axis,
    keep_on_page,
    note_x,
    place,
    stated_y,
)
from engrave.layout.geometry.bar import Syllable
from engrave.layout.geometry.staff import Staff
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.lyrics import lyric_size
from engrave.layout.symbols.sung_words import reading
from engrave.records import NamedTuple

# In ems of the verse's font.
ASCENT: Final = 0.75
DESCENT: Final = 0.22
LINE_HEIGHT: Final = 1.15
HYPHEN_HEIGHT: Final = 0.25

FROM_STAFF: Final = 11.0
PADDING: Final = 6.0
LEAST_SPACE: Final = 4.5
HYPHEN: Final = 5.5
LEAST_HYPHEN_ROOM: Final = 3.5
HYPHEN_PITCH: Final = 90.0
SHORTEST_EXTENDER: Final = 8.0


class Baseline(NamedTuple):
    y: float
    displaced: bool  # from where the file has it


def draw_lyrics(strip: Strip) -> None:
    bars = strip.bars
    syllables = [syllable for _, part in bars for syllable in part.syllables]
    carried = [
        s
        for s in bars[0][1].open_syllables
        if s.last and strip.span.bars[0].first <= s.last.measure
    ]
    verses: dict[tuple[int, bool, int, int], list[Syllable]] = {}
    lines = _extra_lines(syllables)
    for syllable in carried + syllables:
        shape, verse = syllable.shape, syllable.lyric.verse
        extra = lines.get((shape.staff, syllable.above, shape.chord.voice), 0)
        order = -verse if syllable.above else verse
        verses.setdefault((shape.staff, syllable.above, extra, order), []).append(syllable)
    baselines: dict[tuple[int, bool], Baseline] = {}
    for (index, above, _, _), verse_syllables in sorted(verses.items()):
        if index in strip.staves:
            previous = baselines.get((index, above))
            staff = strip.staves[index]
            baselines[index, above] = _draw_verse(strip, staff, verse_syllables, above, previous)


def _extra_lines(syllables: list[Syllable]) -> dict[tuple[int, bool, str], int]:
    """A voice that sings its own words at the same time as another gets lines of its own."""
    taken: dict[tuple[object, ...], str] = {}
    lines: dict[tuple[int, bool, str], int] = {}
    for syllable in syllables:
        shape = syllable.shape
        chord = shape.chord
        key = (shape.column, shape.staff, syllable.above, syllable.lyric.verse)
        if not chord.grace and taken.setdefault(key, chord.voice) != chord.voice:
            lines.setdefault((shape.staff, syllable.above, chord.voice), len(lines) + 1)
    return lines


def _draw_verse(
    strip: Strip, staff: Staff, syllables: list[Syllable], above: bool, previous: Baseline | None
) -> Baseline:
    em = lyric_size(syllables[0].lyric, strip.kit)
    pieces: dict[Syllable, Piece] = {}
    for syllable in syllables:
        shape, format = syllable.shape, syllable.lyric.format
        if strip.holds(shape.chord.measure):
            usual = shape.x + syllable.x
            x = note_x(staff, format, usual - syllable.anchor, usual)
            x = x if near_enough(strip, x, usual - STRAY, usual + STRAY) else usual
            piece = pieces[syllable] = Piece("lyric", syllable.stencil, x, shape.source, format)
            if piece.right > staff.width or piece.left < 0:
                keep_on_page(strip, staff, [piece])
    if len(pieces) > 1 and not strip.span.strict:
        _ease_apart(strip, staff, pieces)
    lines = _lines(strip, staff, syllables, pieces)
    distance = FROM_STAFF + (DESCENT if above else ASCENT) * em
    if previous is not None:
        distance = (-previous.y if above else previous.y - staff.height) + LINE_HEIGHT * em
    stated = stated_y(staff, next(iter(pieces.values())).format) if pieces else None
    crowded = stated is not None and (-stated if above else stated - staff.height) < distance
    for piece in pieces.values() if crowded and previous and previous.displaced else ():
        piece.forget_height()
    skyline = staff.above if above else staff.below
    for left, right, _, hyphen in lines:
        reach = skyline.height(left, right) - (0.0 if above else staff.height)
        distance = max(distance, reach + 4 + (HYPHEN_HEIGHT * em if hyphen and not above else 0))
    baseline = -distance if above else staff.height + distance
    heights = {}
    if pieces:
        own = list(pieces.values())
        if previous is not None and all(stated_y(staff, piece.format) is None for piece in own):
            clear = clear_axis(staff, own, above, 1.0)
            distance = max(distance, -clear if above else clear - staff.height)
        if previous is None:
            items = place(strip, staff, own, above, distance, PADDING)
        else:  # the nearest clear place would be closer than a line's height
            items = place(strip, staff, own, above, distance, 1.0, reach=0.0)
        for syllable, item in zip(pieces, items, strict=True):
            heights[syllable] = item.y
            item.reading = reading(syllable.shape.chord, syllable.lyric, strip.part, strip.kit)
        baseline = items[0].y
    for left, right, syllable, hyphen in lines:
        _draw_line(strip, staff, left, right, heights.get(syllable, baseline), em, syllable, hyphen)
    return Baseline(baseline, stated is not None and abs(baseline - stated) > 1)


def _ease_apart(strip: Strip, staff: Staff, pieces: dict[Syllable, Piece]) -> None:
    """Where the author's spacing is too tight for our font, neighbours share the shortfall."""
    pairs = list(pairwise(pieces.items()))
    shortfalls = [
        piece.right + (0.5 if syllable.hyphen else LEAST_SPACE) - following.left
        for (syllable, piece), (_, following) in pairs
    ]
    if max(shortfalls) > 0:
        row = list(pieces.values())
        back = min(strip.span.left_edge / staff.scale - row[0].left, 0.0)
        forward = max(strip.span.right_edge / staff.scale - row[-1].right, 0.0)
        for piece, move in zip(row, spread(shortfalls, back, forward), strict=True):
            piece.x += move
    for (syllable, piece), (_, following) in pairs:
        gap = following.left - piece.right
        if syllable.hyphen and 1 < gap < LEAST_HYPHEN_ROOM:  # or it would read as two words
            piece.x += (gap - 1) / 2
            following.x -= (gap - 1) / 2


def _lines(
    strip: Strip, staff: Staff, syllables: list[Syllable], pieces: dict[Syllable, Piece]
) -> list[tuple[float, float, Syllable, bool]]:
    """The stretches that hyphens or an extender fill."""
    span = strip.span
    end = span.bars[-1].columns[-1].x / staff.scale
    lines = []
    for index, syllable in enumerate(syllables):
        if not (syllable.hyphen or syllable.extender):
            continue
        piece = pieces.get(syllable)
        left = piece.right if piece else span.bars[0].content_x / staff.scale
        following = pieces.get(syllables[index + 1]) if index + 1 < len(syllables) else None
        last = syllable.last
        if syllable.hyphen:
            reaches_end = (last or syllable.shape.chord).measure >= span.bars[-1].first
            right = (
                following.left if following else max(end, left + 9) if reaches_end else left + 14
            )
            resumes = not piece and following and syllables[index + 1].shape is staff.shapes[0]
            if not resumes and not (syllable.stencil.label or "").endswith("-"):
                lines.append((left, right, syllable, True))
        elif last:
            shape = strip.shapes.get(last)
            right = shape.x + shape.width if shape else end - 3
            right = min(right, following.left - 4) if following else right
            if right - left - 2 >= SHORTEST_EXTENDER:
                lines.append((left + 2, right, syllable, False))
    return lines


def _draw_line(
    strip: Strip,
    staff: Staff,
    left: float,
    right: float,
    baseline: float,
    em: float,
    syllable: Syllable,
    hyphen: bool,
) -> None:
    thickness = min(strip.kit.style.lyric_line, em / 16)
    room = right - left
    if hyphen:
        length = min(HYPHEN, room * 0.65)
        if room < LEAST_HYPHEN_ROOM:
            return
        count = max(1, round(room / strip.kit.defaults.distances.get("hyphen", HYPHEN_PITCH)))
        y = baseline - HYPHEN_HEIGHT * em - thickness / 2
        starts = [left + room * (n + 0.5) / count - length / 2 for n in range(count)]
        ink = tuple(Rect(x, y, length, thickness) for x in starts)
    else:
        y = baseline - thickness / 2
        ink = (Rect(left, y, room, thickness),)
    color = syllable.lyric.format.color
    staff.items.append(Item("lyric-line", ink, 0.0, 0.0, syllable.shape.source, color))
    staff.cover(left, y, right, y + thickness)
