"""Notes, chords, grace notes and rests, and what is typed before and after them."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.elements import Curve, Group, Head, Sign, Stem, Voice
from engrave.read.abc.keys import DEGREES, alter_of, degree_of
from engrave.read.abc.report import Place, Report, quote
from engrave.read.abc.values import LONGEST, SHORTEST, factor
from engrave.score.notes import Grace
from engrave.score.rhythm import QUARTER

# The notes that a tuplet takes the time of. For other numbers it depends on the metre.
NORMAL_NOTES: Final = {2: 3, 3: 2, 4: 3, 6: 2, 8: 3}
LARGEST_TUPLET: Final = 64
DEEPEST_TUPLET: Final = 3
MOST_DOTS: Final = 3  # of a broken rhythm
DEGREE_RANGE: Final = range(70)  # from C0 to B9
# The standard leaves the value of a grace note to us.
LONE_GRACE: Final = QUARTER // 2
GRACE: Final = QUARTER // 4
PIPE_GRACE: Final = QUARTER // 8


class Stems:
    """Adds to one voice. No chord or group of grace notes outlasts its line."""

    def __init__(self, voice: Voice, report: Report) -> None:
        self.voice, self.report = voice, report
        self.chord: Stem | None = None
        self.graces: list[Stem] | None = None
        self.accidental: str | None = None  # one that was parted from its note
        self._slash = False
        self._late_break = ""
        self._held: tuple[Sign, ...] = ()  # for the main note, while its grace notes are read
        self._held_join = False

    def note(self, token: re.Match[str], place: Place) -> None:
        voice = self.voice
        accidental, letter, marks, length, late = token.group(2, 3, 4, 5, 6)
        degree = DEGREES[letter]
        if marks or late:
            degree = degree_of(letter, marks + late)
            if degree not in DEGREE_RANGE:
                self.report.warn("abc", "a note beyond all staves is brought nearer", place)
                degree = degree % 7 + (0 if degree < 0 else DEGREE_RANGE[-7])
        if self.accidental:
            accidental, self.accidental = accidental or self.accidental, None
        ticks = voice.unit if self.graces is None else GRACE
        stemless = length == "0"
        if length:
            ticks = QUARTER if stemless else self._scaled(ticks, factor(length), place)
        head = Head(degree, alter_of(accidental) if accidental else None, ticks)
        if self.chord:
            head.signs = self.take_signs()
            self.chord.heads.append(head)
            self.chord.stemless = stemless
            self.report.check("chord_notes", len(self.chord.heads), "notes in a chord", place)
        else:
            self._add(Stem("", [head], ticks, place, signs=self.take_signs(), stemless=stemless))

    def rest(self, letter: str, length: str, place: Place) -> None:
        if self.chord or self.graces is not None:
            self.report.warn("abc", "a rest in a chord or among grace notes is left out", place)
            return
        ticks = self._scaled(self.voice.unit, factor(length), place)
        self._add(Stem(letter, [], ticks, place, signs=self.take_signs()))

    def spacer(self, place: Place) -> None:
        if not self.chord:
            self.voice.elements.append(Stem("y", [], 0, place, signs=self.take_signs()))
            self.voice.has_music = True

    def space(self) -> None:
        if not self.chord:
            self.voice.joined = False

    def _scaled(self, length: int, by: tuple[int, int], place: Place) -> int:
        length = length * by[0] // by[1]
        if not SHORTEST <= length <= LONGEST:
            message = "a note that is too long or too short to write is given the nearest length"
            self.report.warn("abc", message, place)
        return min(max(length, SHORTEST), LONGEST)

    def _scale(self, stem: Stem, by: tuple[int, int], place: Place) -> None:
        stem.length = self._scaled(stem.length, by, place)
        for head in stem.heads:
            head.length = self._scaled(head.length, by, place)

    def lengthen(self, stem: Stem, length: str, place: Place) -> None:
        self._scale(stem, factor(length), place)

    def _add(self, stem: Stem) -> None:
        voice = self.voice
        stem.joined, voice.joined = voice.joined, True
        if voice.opens:
            stem.opens = tuple(voice.opens)
            voice.opens.clear()
        if self.graces is not None:
            self.graces.append(stem)
            stem.grace = Grace(slash=self._slash and len(self.graces) == 1)
        else:
            voice.last_main = stem
            if voice.groups:
                stem.groups = tuple(voice.groups)
                for group in voice.groups:
                    group.left -= 1
                voice.groups = [group for group in voice.groups if group.left]
            if stem.heads:
                voice.slots.append(stem)
        if voice.broken and voice.broken[1] == (self.graces is not None):
            self._scale(stem, voice.broken[0], stem.place)
            voice.broken = None
        voice.elements.append(stem)
        voice.last, voice.has_music = stem, True

    def sign(self, sign: Sign) -> None:
        self.voice.signs.append(sign)
        self.report.check("marks", len(self.voice.signs), "marks on one note", sign.place)
        if sign.quoted:
            self.report.check("text_length", len(sign.text), "characters in one text", sign.place)

    def take_signs(self) -> tuple[Sign, ...]:
        if not self.voice.signs:
            return ()
        signs = tuple(self.voice.signs)
        self.voice.signs.clear()
        return signs

    def open_chord(self, place: Place) -> None:
        if self.chord:
            self.close_chord("", place)
        self.chord, self._late_break = Stem("", [], 0, place, signs=self.take_signs()), ""

    def close_chord(self, length: str, place: Place) -> None:
        chord, self.chord = self.chord, None
        if chord and chord.heads:
            chord.length = chord.heads[0].length
            if length == "0":
                chord.stemless = True
                self._scale(chord, (QUARTER, chord.length), place)
            elif length:
                self.lengthen(chord, length, place)
            self._add(chord)
            if self._late_break:
                self.break_rhythm(self._late_break, place)
        elif chord:
            self.report.warn("abc", "a chord with no notes is left out", chord.place)

    def open_graces(self, slash: bool, place: Place) -> None:
        self.close(place)
        voice = self.voice
        self.graces, self._slash = [], slash
        self._held, self._held_join, voice.joined = self.take_signs(), voice.joined, False

    def close_graces(self) -> None:
        graces, voice = self.graces, self.voice
        if graces is None:
            return
        self.close_chord("", self.chord.place if self.chord else (0, 0))
        unit = PIPE_GRACE if voice.setting.pipes else LONE_GRACE if len(graces) == 1 else GRACE
        for stem in graces if unit != GRACE else ():
            self._scale(stem, (unit, GRACE), stem.place)
        voice.signs[:0] = self._held
        self.graces, voice.joined = None, self._held_join

    def close(self, place: Place) -> None:
        """At a barline or the end of a line."""
        if self.chord:
            self.report.warn("abc", "a chord is never closed", self.chord.place)
            self.close_chord("", place)
        if self.graces is not None:
            start = self.graces[0].place if self.graces else place
            self.report.warn("abc", "a group of grace notes is never closed", start)
            self.close_graces()

    def break_rhythm(self, signs: str, place: Place) -> None:
        voice = self.voice
        if self.chord:  # meant for after it
            self._late_break = signs
            return
        before = voice.last_main if self.graces is None else self.graces and self.graces[-1]
        if not before or voice.broken or len(signs) > MOST_DOTS:
            self.report.warn("abc", f"{quote(signs)} joins no two notes, and is left out", place)
            return
        parts = 2 ** len(signs)
        long, short = (2 * parts - 1, parts), (1, parts)
        self._scale(before, long if signs[0] == ">" else short, place)
        voice.broken = (short if signs[0] == ">" else long, self.graces is not None)

    def tuplet(self, actual: int, normal: int, count: int, place: Place) -> None:
        voice = self.voice
        # A new tuplet lies inside one that has notes enough left for it, and else ends that.
        count = count or actual
        voice.groups = [group for group in voice.groups if group.left >= count]
        usable = 1 < actual <= LARGEST_TUPLET and normal <= LARGEST_TUPLET
        if not usable or len(voice.groups) >= DEEPEST_TUPLET:
            self.report.warn("abc", "a tuplet that cannot be written is left out", place)
        elif self.graces is None:
            beats = voice.time.signatures[0][0] if voice.time and voice.time.signatures else ""
            usual = NORMAL_NOTES.get(actual, 3 if beats in ("6", "9", "12") else 2)
            voice.groups.append(Group(actual, normal or usual, count, place))

    def open_slur(self, text: str, place: Place) -> None:
        self.voice.opens.append(Curve(text, place))
        self.report.check("marks", len(self.voice.opens), "slurs on one note", place)

    def close_slur(self, place: Place) -> None:
        stem = self.chord or self.voice.last
        if stem:
            stem.closes += (place,)
            self.report.check("marks", len(stem.closes), "slurs on one note", place)
        else:
            self.report.warn("spanner", "a slur that never starts is left out", place)

    def tie(self, text: str, place: Place) -> None:
        last = self.voice.last if self.graces is not None else self.voice.last_main
        heads = self.chord.heads[-1:] if self.chord else last.heads if last else []
        for head in heads:
            head.tie = Curve(text, place)
        if not heads and not last:  # tied rests are only a longer rest
            self.report.warn("spanner", "a tie that follows no note is left out", place)
