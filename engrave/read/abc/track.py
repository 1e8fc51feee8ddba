"""One voice set in time: each of its elements gets a bar and an onset."""

from __future__ import annotations

from typing import Final

from engrave.read.abc.decorations import AFTER_NOTES, ON_NOTES
from engrave.read.abc.elements import (
    BarRests,
    BarSign,
    Element,
    EndingSign,
    Overlay,
    Position,
    Sign,
    Signpost,
    Stem,
    Voice,
)
from engrave.read.abc.keys import Setting
from engrave.read.abc.layer import Layer
from engrave.read.abc.pitches import Pitches
from engrave.read.abc.report import Place, Report
from engrave.read.abc.signs import Signs
from engrave.read.abc.style import Style
from engrave.read.abc.values import WHOLE
from engrave.records import dataclass
from engrave.score.attributes import MeasureStyle, Time
from engrave.score.marks import Mark
from engrave.score.notes import Chord
from engrave.score.sound import MidiInstrument
from engrave.score.spanners import NoteEnd

MOST_LAYERS: Final = 8
MOST_SPACERS: Final = 16  # beside one note
ROOM_BEFORE: Final = Mark("spacer", "words-before")
ROOM_AFTER: Final = Mark("spacer", "words-after")
FERMATAS: Final = ("fermata", "invertedfermata")
ROUNDING: Final = 1_000  # ticks that odd tuplets may gain in a bar


@dataclass(slots=True)
class Divider:
    """All that is typed between two bars."""

    closing: str | None = None  # the style of the barline that ends the one
    opening: str | None = None  # a heavy line that starts the other
    backward: int = 0
    forward: int = 0
    marks: tuple[Mark, ...] = ()


class Track:
    def __init__(self, voice: Voice, number: int, style: Style, report: Report) -> None:
        self.voice, self.number, self.style, self.report = voice, number, style, report
        self.pitches = Pitches(style.propagation)
        self.signs = Signs(style, report)
        self.layers: list[Layer] = []
        self.lengths: list[int] = []  # of its bars
        self.places: dict[int, Place] = {}  # of the first note in each bar
        self.dividers: dict[int, Divider] = {}  # by the bar that they precede
        self.changes: list[tuple[Position, Setting | Time | MeasureStyle | MidiInstrument]] = []
        self.signposts: list[tuple[Position, Signpost]] = []
        self.bar = self.onset = 0
        self._taken = 0  # elements
        self._setting, self._full = Setting(), 0
        self._layer = self._nth_layer(0)
        self._depth = 0  # of overlays
        self._frontier = 0  # the first bar that the voice proper has not filled
        self._overlay_start: Position | None = None  # of a "(&"
        self._begun = False  # something stands in the bar, if only a spacer
        self._last: Chord | None = None
        self._room_before = 0  # spacers that wait for a note
        self._carried: list[Sign] = []  # from a barline to the next note

    @property
    def position(self) -> Position:
        return self.bar, self.onset

    def read(self, count: int | None = None) -> None:
        """On to that many elements, or to the end."""
        for element in self.voice.elements[self._taken : count]:
            self._taken += 1
            if type(element) is Stem:
                self._add_stem(element)
            else:
                self._add(element)

    def skip_to(self, bar: int) -> None:
        self._end_bar()
        self.bar = self._frontier = max(bar, self.bar)

    def finish(self) -> None:
        if self.voice.signs:
            self._on_barline(tuple(self.voice.signs))
        for sign in self._carried:
            self.report.warn("abc", "a decoration that no note follows is left out", sign.place)
        for curve in self.voice.opens:
            self.report.warn("spanner", "a slur that never stops is left out", curve.place)
        self._end_bar()
        self.signs.finish((len(self.lengths), 0))
        for layer in self.layers:
            layer.finish()

    def _add(self, element: Element) -> None:
        if isinstance(element, BarSign):
            self._add_barline(element)
        elif isinstance(element, Setting):
            self._setting = element
            self.pitches.change(element)
            self.changes.append((self.position, element))
        elif isinstance(element, Time | MidiInstrument):
            self._full = element.duration if isinstance(element, Time) else self._full
            self.changes.append((self.position, element))
        elif isinstance(element, BarRests):
            self._add_bar_rests(element)
        elif isinstance(element, Overlay):
            self._overlay(element)
        elif not isinstance(element, Stem):
            self.signposts.append((self.position, element))
            if isinstance(element, EndingSign) and element.numbers:
                self._layer.enter_ending(1 in element.numbers)

    def _nth_layer(self, depth: int) -> Layer:
        if depth == len(self.layers):
            name = str(self.number + 1) + (f"&{depth}" if depth else "")
            slurs = "graceslurs" in self.style.switches
            self.layers.append(Layer(name, self.pitches, self.report, slurs))
        return self.layers[depth]

    def _begin(self, place: Place) -> None:
        self._begun = True
        if self.bar >= len(self.lengths):
            self.report.check("bars", self.bar + 1, "bars", place)
            added = self.bar + 1 - len(self.lengths)
            self.report.spend("staff_bars", added, "bars in all voices", place)
            self.lengths += [0] * added
        self.places.setdefault(self.bar, place)

    def _add_stem(self, stem: Stem) -> None:
        if not self._begun:
            self._begin(stem.place)
        start, signs = (self.bar, self.onset), stem.signs
        if stem.letter == "y":
            self._add_spacer(stem)
            return
        chords = self._layer.add(stem, start, self._setting)
        chord = self._last = chords[0]
        before, self.onset = self.onset, chords[-1].onset + chords[-1].duration
        if self.onset > self.lengths[self.bar]:
            self.lengths[self.bar] = self.onset
            if before <= self._full + ROUNDING < self.onset and self._full:
                self.report.warn("bar-length", "the bar is longer than its metre", stem.place)
        if self._room_before:
            chord.notes[0].marks, self._room_before = (ROOM_BEFORE,) * self._room_before, 0
        if self._carried:
            signs, self._carried = (*self._carried, *signs), []
        if signs:
            self.signs.add(signs, start, self.position, NoteEnd(chord, chord.notes[0]))
        for head, note in zip(stem.heads, chord.notes, strict=False):
            if head.signs:
                self.signs.add(head.signs, start, self.position, NoteEnd(chord, note))

    def _add_spacer(self, stem: Stem) -> None:
        """It makes room beside a note. Its signs stand between that note and the next."""
        last = self._last if self._last and self._last.measure == self.bar else None
        if last is None or last.grace:
            self._on_barline(stem.signs)
            self._room_before = min(self._room_before + 1, MOST_SPACERS)
            return
        note = last.notes[0]
        if note.marks.count(ROOM_AFTER) < MOST_SPACERS:
            note.marks += (ROOM_AFTER,)
        share = 1 << note.marks.count(ROOM_AFTER)
        between = (self.bar, max(self.onset - last.duration // share, 0))
        self.signs.add_between(stem.signs, between, self.position, NoteEnd(last, note))

    def _add_bar_rests(self, rests: BarRests) -> None:
        self._end_bar()
        self.report.check("bars", self.bar + rests.bars, "bars", rests.place)
        if rests.bars > 1 and rests.visible:
            self.changes.append((self.position, MeasureStyle("multiple-rest", True, rests.bars)))
        for index in range(rests.bars):
            self._end_bar()
            self._begin(rests.place)
            start, self.onset = self.position, self._full or WHOLE
            self.lengths[self.bar] = max(self.lengths[self.bar], self.onset)
            chord = self._layer.bar_rest(start, self.onset, rests.visible)
            if not index:
                self.signs.add(rests.signs, start, self.position, NoteEnd(chord, chord.notes[0]))

    def _on_barline(self, signs: tuple[Sign, ...]) -> None:
        """Or on a spacer. What needs a note takes the one before or the one after."""
        for sign in self.signs.add(signs, self.position, self.position, None):
            if self._last and (sign.text in AFTER_NOTES or sign.text.endswith(")")):
                on = NoteEnd(self._last, self._last.notes[0])
                self.signs.add((sign,), self.position, self.position, on)
            else:
                self._carried.append(sign)
                self.report.check("marks", len(self._carried), "marks on one note", sign.place)

    def _add_barline(self, sign: BarSign) -> None:
        marks: tuple[Mark, ...] = ()
        if sign.signs:
            held = [each for each in sign.signs if not each.quoted and each.text in FERMATAS]
            marks = tuple({ON_NOTES[each.text]: None for each in held})
            self._on_barline(tuple(each for each in sign.signs if each not in held))
        closes = self._begun
        if sign.backward:
            for layer in self.layers:
                layer.leap()
        self._end_bar()
        if self._depth and self.bar >= self._frontier and not self._overlay_start:
            self._depth, self._layer = 0, self.layers[0]
        divider = self.dividers.setdefault(self.bar, Divider())
        if sign.style == "heavy-light" and not closes:
            divider.opening = sign.style
        elif divider.closing is None or (sign.style != "regular" and not sign.forward):
            divider.closing = sign.style
        divider.backward = max(divider.backward, sign.backward)
        divider.forward = max(divider.forward, sign.forward)
        divider.marks = marks or divider.marks

    def _end_bar(self) -> None:
        """Barlines with nothing between them make no bar."""
        if self._begun:
            self._layer.end_bar()
            self.pitches.end_bar()
            self.bar, self.onset, self._begun = self.bar + 1, 0, False
            self._frontier = max(self._frontier, self.bar)

    def _overlay(self, overlay: Overlay) -> None:
        """Each `&` goes back by one barline."""
        if overlay.text == "(&":
            self._overlay_start = self.position
            return
        self._layer.end_bar()
        if overlay.text == "&)":
            self._overlay_start, self._depth, self._layer = None, 0, self.layers[0]
            return
        again = self._taken > 1 and isinstance(self.voice.elements[self._taken - 2], Overlay)
        self._depth += not again
        if self._depth >= MOST_LAYERS:
            self.report.warn("abc", "too many overlays: the last ones share a voice", overlay.place)
            self._depth = MOST_LAYERS - 1
        self._layer = self._nth_layer(self._depth)
        self._frontier = max(self._frontier, self.bar + self._begun)
        back = (self.bar if self._begun else max(self.bar - 1, 0), 0)
        self.bar, self.onset = self._overlay_start or back
        self._begun = self.onset > 0
        self.pitches.end_bar()
