"""One part's share of a bar."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import islice
from typing import Final

from engrave.read.musicxml.attributes import read_attributes
from engrave.read.musicxml.barlines import read_barline
from engrave.read.musicxml.directions import read_direction
from engrave.read.musicxml.draft import Bar, Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.harmony import read_figured_bass, read_harmony
from engrave.read.musicxml.headings import find_headings
from engrave.read.musicxml.notes import read_note
from engrave.read.musicxml.page import read_print
from engrave.read.musicxml.sound import read_sound
from engrave.read.musicxml.texts import EDITORIAL, editorial
from engrave.read.tree import Element, line_of, listed
from engrave.score.marks import Content, Direction, Mark
from engrave.score.notes import GRACE
from engrave.score.score import Measure

USUAL_ATTRIBUTES: Final = frozenset(("number", "width"))
MOVE: Final = frozenset(("duration", "voice", "staff", *EDITORIAL))
MOST_TOP_LINES: Final = 256  # a staff has one for each clef and octave shift in the bar


def blank_measure(cx: Context, element: Element, position: int) -> Measure:
    """A Measure with only what the attributes of a `measure` element say."""
    number = element.get("number")
    if number is None:
        number = str(position + 1)
    elif not (number.isascii() and number.isdigit() and len(number) <= cx.limits.text_length):
        number = cx.text(element, "number")
    measure = Measure(number)
    measure.line = line_of(element) or cx.numbering.line(element)
    names = element.keys()
    if "width" in names:
        measure.width = cx.size(element, "width") or None
    if not USUAL_ATTRIBUTES.issuperset(names):
        measure.text = cx.optional(element, "text")
        measure.implicit = bool(cx.flag(element, "implicit"))
        measure.non_controlling = bool(cx.flag(element, "non-controlling"))
    return measure


def read_measure(cx: Context, draft: Draft, element: Element, music: Element) -> None:
    """`music` is the `measure` element itself, or in a timewise score a `part` inside it."""
    cx.part, cx.bar = draft.part.id, None
    measure = blank_measure(cx, element, len(draft.part.measures))
    cx.bar = measure.number
    bar = Bar(cx, draft, measure, music)
    for child in listed(music):
        if read := MUSIC.get(child.tag):
            read(bar, child)
        else:
            cx.unsupported(child)
    measure.duration = bar.clock.end
    if any(map(GRACE, measure.chords)):
        _find_after_graces(bar)
    if bar.top_lines:
        for staff, top in islice(bar.top_lines, MOST_TOP_LINES):
            draft.top_lines.setdefault((bar.index, staff), []).append(top)
    if directions := measure.directions:
        if len(directions) > 1 and len(directions) > len(set(map(_place, directions))):
            measure.directions = list({_identity(d): d for d in directions}.values())
        find_headings(measure, draft.part.measures[-1] if bar.index else None)
    draft.part.measures.append(measure)


def _move(bar: Bar, element: Element) -> None:
    cx = bar.cx
    children = listed(element)
    if len(children) == 1 and children[0].tag == "duration":
        distance = bar.ticks(children[0]) or 0
    else:
        distance = bar.ticks(cx.children(element, MOVE).get("duration")) or 0
        bar.show(editorial(cx, children))
    if element.tag == "backup":
        distance = -distance
    if not bar.clock.move(distance, bar.draft.division):
        cx.warn("backup", "a <backup> past the start of its bar stops there", element)
    bar.unfollowed += bar.graces
    bar.chord, bar.graces = None, []
    if distance < 0:
        bar.voices.clear()


def _find_after_graces(bar: Bar) -> None:
    """Mark the grace notes that follow their main note."""
    graces = [chord for chord in bar.measure.chords if chord.grace]
    mains = [chord for chord in bar.measure.chords if not chord.grace]
    starts = {(chord.voice, chord.onset) for chord in mains}
    ends = {(chord.voice, chord.onset + chord.duration) for chord in mains}
    unfollowed = {*bar.unfollowed, *bar.graces}
    leading = set()  # places where a grace note already leads into the next main note
    for chord in graces:
        place = (chord.voice, chord.onset)
        if chord.grace is None or place not in ends:
            continue
        steals = chord.grace.steal_previous is not None and place not in leading
        if steals or (chord in unfollowed and place not in starts):
            chord.grace = chord.grace._replace(after=True)
        else:
            leading.add(place)


def _place(direction: Direction) -> tuple[int, int]:
    return direction.onset + direction.offset, direction.staff


def _identity(direction: Direction) -> Hashable:
    """Equal for two directions that show the same thing in the same place."""

    def shown(content: Content) -> Hashable:
        if isinstance(content, Mark) and content.name in ("dynamics", "metronome"):
            return content.children, content.format.default_x
        return content

    return _place(direction), direction.placement, tuple(map(shown, direction.content))


MUSIC: Final[dict[str, Callable[[Bar, Element], None]]] = {
    "note": read_note,
    "backup": _move,
    "forward": _move,
    "direction": read_direction,
    "attributes": read_attributes,
    "harmony": read_harmony,
    "figured-bass": read_figured_bass,
    "print": read_print,
    "sound": read_sound,
    "barline": read_barline,
}
