"""Goes through a part of a MusicXML file, and notes what the page has to show."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Final

from benchmarks.proofread.copy.context import settle
from benchmarks.proofread.copy.files import Element, bars_by_part, is_hidden, number, parse
from benchmarks.proofread.copy.notes import (
    read_looks,
    read_notations,
    read_pitch,
    value_by_duration,
)
from benchmarks.proofread.copy.records import Ending, Jump, Note, Part, When
from benchmarks.proofread.copy.staves import Setting
from benchmarks.proofread.copy.times import read_metre
from benchmarks.proofread.terms import VALUES

JUMPS: Final = ("dacapo", "dalsegno", "tocoda", "fine")


def read_copy(data: bytes, for_player: bool = False) -> list[Part]:
    """A player's own part shows the bars that the score cuts away."""
    root = parse(data)
    software = " ".join(each.text or "" for each in root.iterfind("identification//software"))
    version = re.search(r"MuseScore\D*(\d+)?\.?(\d+)?", software)
    musescore = tuple(int(n or 0) for n in version.groups()) if version else None
    parts = bars_by_part(root)
    # A bar whose left barline is not the score's goes on with the bar before it.
    joined = {
        at
        for _, bars in parts
        for at, (bar, _) in enumerate(bars)
        if at and bar.get("non-controlling") == "yes"
    }
    count = max((len(bars) for _, bars in parts), default=0)
    return [_Copyist(id, musescore, for_player).read(bars, joined, count) for id, bars in parts]


@dataclass
class _Copyist:
    id: str
    musescore: tuple[int, ...] | None  # its version
    for_player: bool
    divisions: float = 1.0
    bar: int = -1
    now: float = 0.0
    end: float = 0.0
    notes: list[Note] = field(default_factory=list)  # of this bar
    changes: list[tuple[float, int, Element]] = field(default_factory=list)  # of this bar

    def read(self, bars: list[tuple[Element, Element]], joined: set[int], count: int) -> Part:
        self.part = part = Part(self.id)
        self.settings: dict[int, Setting] = defaultdict(Setting)
        stated = [n for _, music in bars for n in music.iterfind("attributes/staves")]
        used = stated or [n for _, music in bars for n in music.iterfind("*/staff")]
        part.staves = max([1, *[int(number(each.text)) for each in used]])
        self.drawn_ties = any(music.find("note/notations/tied") is not None for _, music in bars)
        lengths: dict[int, float] = {}
        for at in range(count):
            if at not in joined:
                self.bar, self.end = self.bar + 1, 0.0
                bar = bars[min(at, len(bars) - 1)][0]
                part.numbers.append(bar.get("text") or bar.get("number", ""))
                if bar.get("implicit") == "yes":
                    part.uncounted.add(self.bar)
            self.now = self.start = self.end
            music = bars[at][1] if at < len(bars) else None
            if music is not None or at not in joined:
                self._measure(music, closes=at + 1 not in joined or at + 1 == len(bars))
            lengths[self.bar] = self.end
        settle(part, lengths)
        return part

    def _measure(self, music: Element | None, closes: bool) -> None:
        self.notes, self.changes, barlines = [], [], []
        for element in () if music is None else music:
            tag = element.tag
            if tag == "note":
                self._note(element)
            elif tag in ("backup", "forward"):
                move = number(element.findtext("duration")) / self.divisions
                self.now = max(self.now + (move if tag == "forward" else -move), self.start)
            elif tag == "attributes":
                self.divisions = number(element.findtext("divisions")) or self.divisions
                self.changes += [(self.now, len(self.notes), child) for child in element]
            elif tag == "direction":
                self._jumps(element)
            elif tag == "barline":
                barlines.append((self.now, element))
            elif tag == "print" and "yes" in (element.get("new-system"), element.get("new-page")):
                # From 4.6 on, MuseScore hides a staff for one system at a time.
                for setting in self.settings.values() if (self.musescore or ()) >= (4, 6) else ():
                    setting.hidden = False
            self.end = max(self.end, self.now)
        self._follow_changes()
        end = (self.bar + 1, 0.0) if closes else self._when(self.end)
        self._times(end)
        self._barlines(barlines, end)
        self.part.notes += self.notes

    def _when(self, time: float) -> When:
        return self.bar, round(time, 3)

    def _note(self, element: Element) -> None:
        found = {child.tag: child for child in element}

        def text(tag: str) -> str:
            return (found[tag].text or "").strip() if tag in found else ""

        grace = "grace" in found
        duration = 0.0 if grace else number(text("duration")) / self.divisions
        staff = min(max(int(number(text("staff"), 1)), 1), self.part.staves) - 1
        order = len(self.part.notes) + len(self.notes)
        note = Note(self.part, staff, self._when(self.now), text("voice"), order, duration)
        note.grace, note.rest, note.stem = grace, "rest" in found, text("stem")
        note.value, note.dots = VALUES.get(text("type")), len(element.findall("dot"))
        note.beam = (element.findtext("beam") or "").strip()
        if note.value is None:
            value_by_duration(note, found.get("time-modification"))
        first = self.notes[-1] if self.notes and "chord" in found else None
        if first and first.grace == grace:
            self._join(note, first, typed="type" in found)
        else:
            self.now += duration
        self.notes.append(note)
        read_pitch(note, found)
        read_looks(note, element, found)
        if "notations" in found or "tie" in found:
            read_notations(note, element, self.drawn_ties)
        if "lyric" in found:
            self._lyrics(note, element)

    def _join(self, note: Note, first: Note, typed: bool) -> None:
        note.when, note.order, note.voice = first.when, first.order, first.voice
        note.stem, note.beam = first.stem or note.stem, first.beam
        if note.duration not in (0, first.duration):
            return
        if not typed:
            note.value, note.dots, note.unvalued = first.value, first.dots, first.unvalued
        elif note.value == first.value and note.dots != first.dots:
            note.dots = first.dots
            self.part.remarks["the file gives a chord one duration, but dots only some notes"] += 1

    def _lyrics(self, note: Note, element: Element) -> None:
        # MuseScore hides a lyric by its own attribute, and never with its note.
        usual = "no" if is_hidden(element) and not self.musescore else "yes"
        for lyric in element.iterfind("lyric"):
            words = "".join(text.text or "" for text in lyric.iterfind("text"))
            if not words.strip():
                continue
            if is_hidden(lyric) or element.get("print-lyric", usual) == "no":
                self.part.remarks["the file hides the lyric"] += 1
            else:
                note.lyrics.append(words)

    def _follow_changes(self) -> None:
        """In order of time, as a change in one voice holds for the others too."""
        changes = sorted(self.changes, key=lambda change: round(change[0], 3))[::-1]
        for at, note in sorted(enumerate(self.notes), key=lambda pair: pair[1].when):
            while changes and self._when(changes[-1][0]) <= note.when:
                if note.grace and self._when(changes[-1][0]) == note.when and changes[-1][1] > at:
                    break
                self._change(changes.pop()[2])
            self.settings[note.staff].apply(note)
        while changes and changes[-1][0] <= self.start:
            self._change(changes.pop()[2])
        self._mark_staves()
        for _, _, element in reversed(changes):
            self._change(element)

    def _mark_staves(self) -> None:
        for staff, setting in self.settings.items():
            if setting.style == "slash":
                self.part.slashed.add((staff, self.bar))
            if setting.hidden:
                self.part.blank.add((staff, self.bar))

    def _change(self, element: Element) -> None:
        if element.tag == "measure-style":
            self._mark_staves()
        for staff in self._staves_of(element):
            self.settings[staff].change(element)

    def _staves_of(self, change: Element) -> list[int]:
        count = self.part.staves
        stated = change.get("number", "1" if change.tag in ("clef", "staff-details") else "")
        return [min(int(number(stated, 1)), count) - 1] if stated else list(range(count))

    def _times(self, end: When) -> None:
        """One that follows the last note holds from the next bar. Of two at once, the last."""
        metres = self.part.metres
        for time, _, element in sorted(self.changes, key=lambda change: round(change[0], 3)):
            if element.tag == "time":
                when = end if self.start < time >= self.end else self._when(time)
                for staff in self._staves_of(element):
                    metres[:] = [each for each in metres if each[:2] != (when, staff)]
                    metres.append(read_metre(element, when, staff))

    def _jumps(self, direction: Element) -> None:
        sound = direction.find("sound")
        jumps = sound is not None and any(sound.get(name, "no") != "no" for name in JUMPS)
        for sign in direction.iterfind("direction-type/*"):
            if sign.tag in ("segno", "coda") and not is_hidden(sign):
                self.part.jumps.add(Jump(self.bar, sign.tag))
            elif jumps and sign.tag == "words" and not is_hidden(sign):
                self.part.jumps.add(Jump(self.bar, "words", sign.text or ""))

    def _barlines(self, barlines: list[tuple[float, Element]], end: When) -> None:
        part = self.part
        if not self.for_player and all(self.settings[s].cutaway for s in range(part.staves)):
            return
        unseen = False
        for time, barline in barlines:
            location = barline.get("location", "right")
            when = self._when(self.start if location == "left" else time)
            if location == "right" or (location == "middle" and time >= self.end):
                when = end
            style, repeat = (barline.findtext("bar-style") or "").strip(), barline.find("repeat")
            if repeat is not None:
                part.repeats.add((when, repeat.get("direction", "")))
            # In mid-bar, one that only starts or stops an ending is no line.
            plain = location == "middle" and barline.find("ending") is None
            if repeat is not None or (style != "none" and (style or plain)):
                part.barlines.add(when)
            unseen |= style == "none" and when == end
            for ending in barline.iterfind("ending"):
                self._ending(ending, when if location == "middle" else self._when(self.start))
        unseen &= (end, "backward") not in part.repeats
        (part.open_ends if unseen else part.barlines).add(end)

    def _ending(self, element: Element, when: When) -> None:
        endings = self.part.endings
        if element.get("type") != "start":
            if endings and endings[-1].last is None and not is_hidden(element):
                endings[-1] = endings[-1]._replace(last=self.bar)
        elif is_hidden(element):
            self.part.remarks["the file hides the ending"] += 1
        else:
            times = re.findall(r"[1-9]\d*", element.get("number", ""))
            text = (element.text or "").strip() or ", ".join(times)
            endings.append(Ending(when, None, text))
