"""Room for what runs in a line outside the staff: lyrics, chord symbols, figures, hairpins."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.kit import Kit
from engrave.layout.core.springs import add_rod
from engrave.layout.core.stencil import overlay
from engrave.layout.drawing.marks.placement import is_above
from engrave.layout.drawing.marks.rows import HEAD_MIDDLE, WORD_GAP
from engrave.layout.drawing.spanners.wedges import GAP, SHORTEST
from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.symbols.content import content_stencil
from engrave.records import NamedTuple
from engrave.score.formatting import Format
from engrave.score.marks import Direction, family
from engrave.score.rhythm import ONSET
from engrave.score.spanners import Line

DYNAMICS_GAP: Final = 4.0
LONGEST_DYNAMIC: Final = 50.0  # one with words in it is stacked rather than given room
LONGEST_EXPRESSION: Final = 70.0  # as "dolce"; room for a longer one would bend the rhythm
TEMPO_GAP: Final = 24.0  # or "rit." and "a tempo" read as one instruction
LONGEST_TEMPO: Final = 120.0  # of a longer one, the rest runs on over later bars or is wrapped
LONGEST_TEMPO_ON_REST: Final = 400.0  # a multi-bar rest has no rhythm to distort


class Claim(NamedTuple):
    onset: int
    lane: tuple[object, ...]
    left: float  # from its column, in the staff's tenths
    right: float  # with the gap that must follow
    scale: float
    stacks: bool = False  # it moves along where another stands at the same moment


class Lanes:
    """Remembers the last claim in each lane, since a syllable may reach over a barline."""

    def __init__(self, kit: Kit) -> None:
        self._kit = kit
        self._last: dict[tuple[object, ...], tuple[int, float]] = {}  # column and right

    def claim(self, bar: Bar, previous: Bar | None) -> None:
        earlier = self._last
        last: dict[tuple[object, ...], tuple[int, float]] = {}
        for position, part in enumerate(bar.parts):
            claims = list(_claims(part, bar.first, self._kit))
            if not position and part.measures[0].directions:
                claims += _tempo_claims(bar, part, self._kit)
            claims.sort(key=ONSET)
            for onset, own_lane, left, right, scale, stacks in claims:
                lane = (position, own_lane)
                place = (bisect_right(bar.columns, onset, key=ONSET) or 1) - 1
                left, right = left * scale, right * scale
                if lane in last:
                    before, reach = last[lane]
                    if before == place:
                        right = reach + right - left if stacks else max(right, reach)
                    add_rod(bar.ideal, bar.least, before, place, reach - left)
                elif lane in earlier and previous:
                    _across(previous, earlier[lane][0], bar, place, earlier[lane][1] - left)
                last[lane] = (place, right)
        self._last = last
        bar.overhangs = list(last.values())


def _across(previous: Bar, before: int, bar: Bar, place: int, length: float) -> None:
    ideal = previous.ideal[before:] + bar.ideal[:place]
    least = previous.least[before:] + bar.least[:place]
    add_rod(ideal, least, 0, len(ideal), length - previous.barline_width - bar.inline_lead)
    split = len(previous.ideal) - before
    previous.least[before:], bar.least[:place] = least[:split], least[split:]


def _claims(part: PartBar, index: int, kit: Kit) -> Iterator[Claim]:
    style, measure, states = kit.style, part.measures[0], part.states
    for syllable in part.syllables:
        shape, stencil = syllable.shape, syllable.stencil
        x = shape.shift + syllable.x
        gap = style.hyphen_space if syllable.hyphen else style.word_space
        lane = ("lyric", shape.staff, syllable.above, syllable.lyric.verse)
        yield Claim(
            shape.column.onset, lane, x + stencil.left, x + stencil.right + gap, shape.state.scale
        )
    if measure.harmonies or measure.figured_bass:
        yield from _harmony_claims(part, kit)
    wedges = [
        line
        for line in (*measure.spanners, *part.open_spanners)
        if isinstance(line, Line) and line.kind == "wedge"
    ]
    if measure.directions or wedges:
        yield from _dynamics_claims(part, index, wedges, kit)
    for line in measure.spanners:
        if isinstance(line, Line) and line.kind == "pedal":
            from engrave.layout.drawing.spanners.pedals import pedal_sign, release_sign

            width = pedal_sign(line, kit).right + release_sign(line, kit).right
            yield Claim(line.start.onset, ("pedal",), 0.0, width + 9, states[line.staff].scale)


def _harmony_claims(part: PartBar, kit: Kit) -> Iterator[Claim]:
    from engrave.layout.drawing.marks import harmony

    measure, states = part.measures[0], part.states
    tiers = harmony.tiers(measure.harmonies, measure.chords)
    for symbol, tier in zip(measure.harmonies, tiers, strict=True):
        both = overlay(harmony.symbol_and_frame(symbol, kit))
        lane = ("harmony", symbol.staff, symbol.format.placement == "below", tier)
        yield Claim(
            symbol.onset,
            lane,
            both.left,
            both.right + harmony.GAP,
            states[symbol.staff].scale,
            True,
        )
    for figured in measure.figured_bass:
        stack, scale = harmony.figure_stack(figured, kit), states[figured.staff].scale
        yield Claim(figured.onset, ("figures", figured.staff), stack.left, stack.right + 5, scale)


def _tempo_claims(bar: Bar, part: PartBar, kit: Kit) -> Iterator[Claim]:
    """A player reads a tempo in the bar that it stands over, so tempos must not pile up."""
    resting = all(shape.chord.rest for each in bar.parts for shape in each.chords)
    widths: dict[int, float] = {}
    for direction in part.measures[0].directions:
        onset = direction.onset + direction.offset
        # Some files have a metronome mark on every beat, for playback.
        words = all(family(each) == "words" for each in direction.content)
        if (resting or words or not onset) and _is_in_tempo_lane(direction):
            stencils = [content_stencil(each, kit, roles.TEMPO) for each in direction.content]
            width = sum(stencil.width + WORD_GAP for stencil in stencils if stencil.ink)
            widths[onset] = widths.get(onset, 0.0) + width
    scale, most = (
        part.states[0].scale,
        LONGEST_TEMPO_ON_REST if bar.multiple_rest else LONGEST_TEMPO,
    )
    for onset, width in widths.items():
        if width:
            yield Claim(onset, ("tempo",), -TEMPO_GAP, min(width, most), scale, stacks=True)
    if len(widths) > 1 or (widths and bar.multiple_rest):
        yield Claim(bar.duration, ("tempo",), 0.0, 0.0, scale)


def _is_in_tempo_lane(direction: Direction) -> bool:
    if direction.placement == "below" or direction.heading:
        return False
    return direction.tempo or any(
        family(each) in ("rehearsal", "metronome") or each.format.font.bold
        for each in direction.content
    )


def _dynamics_claims(part: PartBar, index: int, wedges: list[Line], kit: Kit) -> Iterator[Claim]:
    """A hairpin needs its least length between the dynamics at its ends."""
    measure, states = part.measures[0], part.states
    taken: set[tuple[object, int]] = set()
    words = {  # that may follow a dynamic
        _spot(direction): direction.content[0]
        for direction in (measure.directions if len(measure.directions) > 1 else ())
        if not direction.tempo and [family(each) for each in direction.content] == ["words"]
    }
    for direction in measure.directions:
        if len(direction.content) == 1 and family(direction.content[0]) == "dynamics":
            stencil = content_stencil(direction.content[0], kit, halign="center")
            left = HEAD_MIDDLE + stencil.left
            right = HEAD_MIDDLE + min(stencil.right, LONGEST_DYNAMIC) + DYNAMICS_GAP
            if word := words.pop(_spot(direction), None):
                after = content_stencil(word, kit).width + WORD_GAP
                right += after if after < LONGEST_EXPRESSION else 0.0
            lane = _dynamics_lane(direction.staff, direction.content[0].format, direction.placement)
            onset = direction.onset + direction.offset
            yield Claim(
                onset, lane, left, right, states[direction.staff].scale, (lane, onset) not in taken
            )
            taken.add((lane, onset))
    for line in wedges:
        lane = _dynamics_lane(line.staff, line.start.format, line.placement)
        start, stop, scale = line.start, line.stop, states[line.staff].scale
        if start.measure == index:
            length = SHORTEST + GAP
            yield Claim(start.onset + start.offset, lane, 0.0, length, scale, stacks=True)
        end = stop.onset + stop.offset
        if stop.measure == index + 1 and not end:
            end = measure.duration
        elif stop.measure != index:
            continue
        if end > 0 and (lane, end) not in taken:
            yield Claim(end, lane, 0.0, 0.0, scale, stacks=True)


def _spot(direction: Direction) -> tuple[object, ...]:
    return direction.staff, direction.onset + direction.offset, direction.placement


def _dynamics_lane(staff: int, format: Format, placement: str | None) -> tuple[object, ...]:
    """What is under one staff of a part shares a line with what is over the next."""
    return "dynamics", staff - is_above(format, placement, False)
