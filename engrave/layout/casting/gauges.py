"""What casting off needs to know of a bar, before it is drawn."""

from __future__ import annotations

from itertools import pairwise
from typing import Final

from engrave.layout.geometry.bar import Bar, PartBar
from engrave.layout.job import Job
from engrave.records import NamedTuple
from engrave.score.formatting import Image
from engrave.score.spanners import Line, NoteSpanner, Spanner, Tuplet

# Finished editions stretch the natural spacing by about this force, leave this much air round
# their densest ink, and give even the quickest notes this step, as far as their rhythm allows.
EDITORS_FORCE: Final = 1.5
AIR: Final = 1.3
EASY_STEP: Final = 28.0
MOST_EASE: Final = 2.2
AMPLE_STEP: Final = 60.0  # long notes are granted only a share of what they would take beyond it
BEYOND_AMPLE: Final = 0.65
FOR_LYRICS: Final = 1.15  # and so much more to a bar whose syllables would bend its rhythm

# The prices of ending a line with a bar. A line that is a tenth too loose costs about 0.01.
FORBIDDEN: Final = 100.0  # the file wants no break, or a sign that repeats bars stands across it
IN_A_BEAM: Final = 0.3  # or in a tuplet: the rhythm is hard to read across lines
IN_A_BAR: Final = 0.12
IN_A_WORD: Final = 0.08  # of chant, whose phrases are its only bars
AFTER_PICKUP: Final = 0.1  # it belongs with what follows
IN_SHORT_SLUR: Final = 0.035  # or hairpin: two stubs make no shape
IN_A_TIE: Final = 0.01
MOST_FOR_SPANNERS: Final = 0.09  # so that a full score does not outbid its own spacing
AT_A_SECTION: Final = -0.045  # a double bar, a repeat or a rehearsal mark
AT_AN_END: Final = -0.6  # a final barline: what follows is another piece, exercise or trio

# The prices of turning the page after a bar, for a player with both hands busy.
TURN_IN_PLAYING: Final = 1.2
TURN_AFTER_SHORT_REST: Final = 0.5
TURN_IN_ONE_BAR: Final = 0.15  # of rest; a multi-bar rest is free
TURN_BEFORE_REST: Final = 0.3  # there is time, but only once the last notes are played by heart

# Guesses at the height of what stands outside a staff.
VERSE: Final = 22.0
MARK: Final = 22.0
STATED_STAFF: Final = 110.0  # with its gap


class Gauge(NamedTuple):
    comfort: float  # its width, as an editor would set it
    tightest: float
    break_price: float
    turn_price: float
    depths: list[float]  # of each staff with the least gap below it; 0 where it is hidden


def gauge(bar: Bar, following: Bar | None, job: Job) -> Gauge:
    spacing, comfort = job.spacing, bar.rigid_width
    force, easy, most = EDITORS_FORCE * spacing, EASY_STEP * spacing, MOST_EASE * spacing
    force = min(max(force, bar.even_force * min(spacing, 1.0)), force * FOR_LYRICS)
    ample = AMPLE_STEP * spacing
    air = max(AIR * spacing, 1.0)
    for ideal, least in zip(bar.ideal, bar.least, strict=True):
        step = ideal * force
        if step < easy:
            step = easy if easy < ideal * most else ideal * most
        elif step > ample:
            step = ample + (step - ample) * BEYOND_AMPLE
        comfort += step if step > least * air else least * air
    return Gauge(
        comfort,
        bar.rigid_width + sum(bar.least),
        _break_price(bar, following) if following else 0.0,
        _turn_price(bar, following) if following and job.settings.page_turns else 0.0,
        _depths(bar, job),
    )


def _break_price(bar: Bar, following: Bar) -> float:
    if following.same_system or following.inside_repeat:
        return FORBIDDEN
    spanners, rhythm = 0.0, 0.0
    for before, part in zip(bar.parts, following.parts, strict=True):
        for spanner in part.open_spanners:
            if isinstance(spanner, Tuplet):
                rhythm = IN_A_BEAM
            else:
                spanners += _spanner_price(spanner, bar.first, following.last)
        if _beamed_across(before, part):
            rhythm = IN_A_BEAM
    price = rhythm + min(spanners, MOST_FOR_SPANNERS)
    right = bar.parts[0].right
    if following.continues:
        unbarred = sum(part.right.style == "none" for part in bar.parts) / len(bar.parts)
        return price + IN_A_BAR * unbarred + IN_A_WORD * _in_a_word(following)
    if right.style == "none":
        return price
    if right.style == "light-heavy" and not right.repeat and not bar.measure.implicit:
        return price + AT_AN_END
    if right.style not in (None, "regular") or right.repeat or _opens_section(following):
        return price + AT_A_SECTION
    return price + AFTER_PICKUP * (bar.measure.implicit and not bar.continues)


def _spanner_price(spanner: Spanner, first: int, last: int) -> float:
    """Short ones lie within these measures."""
    if isinstance(spanner, NoteSpanner) and spanner.start and spanner.stop:
        if spanner.start.chord.measure >= first and spanner.stop.chord.measure <= last:
            return IN_A_TIE if spanner.kind == "tie" else IN_SHORT_SLUR
    elif isinstance(spanner, Line) and spanner.kind == "wedge":
        stop = spanner.stop
        if spanner.start.measure >= first and stop.measure <= last and stop.onset:
            return IN_SHORT_SLUR
    return 0.0


def _beamed_across(before: PartBar, part: PartBar) -> bool:
    for shape in part.chords:
        chord = shape.chord
        if chord.onset:
            break
        if chord.beams and chord.beams[0] != "begin" and not chord.grace:
            return any(other.chord.beam is chord.beam for other in before.chords)
    return False


def _in_a_word(bar: Bar) -> bool:
    return any(syllable.hyphen for part in bar.parts for syllable in part.open_syllables)


def _opens_section(bar: Bar) -> bool:
    left = bar.parts[0].left
    return bool(left and left.repeat) or any(
        not isinstance(content, Image) and content.family == "rehearsal"
        for direction in bar.measure.directions
        for content in direction.content
    )


def _turn_price(bar: Bar, following: Bar) -> float:
    if bar.ends_movement or bar.multiple_rest or bar.parts[0].right.style == "light-heavy":
        return 0.0
    played = [s.chord for part in bar.parts for s in part.chords if not s.chord.rest]
    if not played:
        return TURN_IN_ONE_BAR
    if all(shape.chord.rest for part in following.parts for shape in part.chords):
        return TURN_BEFORE_REST
    end = max(chord.onset + chord.duration for chord in played)
    return TURN_AFTER_SHORT_REST if end <= bar.duration / 2 else TURN_IN_PLAYING


def _depths(bar: Bar, job: Job) -> list[float]:
    if bar.stated_width:  # the file's own distances will decide
        return [STATED_STAFF * s.details.visible for part in bar.parts for s in part.states]
    style, hides = job.kit.style, job.settings.hide_empty_staves
    shown: list[tuple[int, float, float, float]] = []
    count = 0
    for part in bar.parts:
        empty = hides and all(shape.chord.rest for shape in part.chords)
        for index, (above, below) in enumerate(_reaches(part)):
            state = part.states[index]
            if (state.details.visible or state.cutaway) and not empty:
                size = state.scale
                shown.append((count + index, above * size, state.height * size, below * size))
        count += len(part.states)
    depths, padding, least = [0.0] * count, style.staff_padding, style.least_staff_distance
    for (index, _, height, below), lower in pairwise(shown):
        gap = below + lower[1] + padding
        depths[index] = height + (gap if gap > least else least)
    index, _, height, below = shown[-1] if shown else (0, 0.0, bar.parts[0].states[0].height, 0.0)
    ink = below + (shown[0][1] if shown else 0.0) + style.system_padding
    depths[index] = height + max(ink, style.least_system_distance * style.share_for(len(shown)))
    return depths


def _reaches(part: PartBar) -> list[list[float]]:
    """How far ink will reach above and below each staff."""
    reaches = []
    for state, shapes in zip(part.states, part.shapes, strict=True):
        top, bottom = 0.0, state.height
        for shape in shapes:
            high = shape.natural_tip if shape.stemmed and shape.up else shape.top - 5.0
            low = shape.natural_tip if shape.stemmed and not shape.up else shape.bottom + 5.0
            if high < top:
                top = high
            if low > bottom:
                bottom = low
        reaches.append([-top, bottom - state.height])
    measure = part.measures[0]
    rows: set[tuple[int, bool, int]] = set()  # staff, whether below, and kind
    for direction in measure.directions:
        rows.add((direction.staff, direction.placement != "above" and not direction.tempo, 0))
    for harmony in measure.harmonies:
        rows.add((harmony.staff, False, 1))
    for figured in measure.figured_bass:
        rows.add((figured.staff, True, 2))
    for line in (*part.open_spanners, *measure.spanners):
        if isinstance(line, Line):
            rows.add((line.staff, line.placement != "above", 0 if line.kind == "wedge" else 3))
    for staff, below, _ in rows:
        reaches[staff][below] += MARK
    if part.syllables:
        for staff, above, _ in {(s.shape.staff, s.above, s.lyric.verse) for s in part.syllables}:
            reaches[staff][not above] += VERSE
    return reaches
