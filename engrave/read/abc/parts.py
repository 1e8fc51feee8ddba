"""One part of the Score, from the tracks on its staves."""

from __future__ import annotations

from bisect import bisect_right
from typing import Final

from engrave.read.abc.elements import Position
from engrave.read.abc.grid import Grid
from engrave.read.abc.keys import Setting
from engrave.read.abc.staves import Staff
from engrave.read.abc.style import Style
from engrave.read.abc.track import Track
from engrave.score.attributes import Change, Clef, Key, MeasureStyle, StaffDetails, Time, Transpose
from engrave.score.formatting import Text
from engrave.score.harmony import Harmony
from engrave.score.notes import Beam, Chord, NoteSound
from engrave.score.score import Measure, Part
from engrave.score.sound import MidiInstrument, Sound
from engrave.score.spanners import Line, Moment, NoteSpanner, Tuplet

MIDDLE_C: Final = 28
FEW_LINES: Final = 3  # so few are the middle ones of five, not the lowest
StaffValue = Clef | Key | Time | StaffDetails | Transpose
# What holds before anything is said. A clef and a key are stated even so.
UNSAID: Final[dict[type, StaffValue]] = {
    Time: Time((), 0), StaffDetails: StaffDetails(), Transpose: Transpose(),
}  # fmt: skip


class PartBuilder:
    def __init__(self, measures: list[Measure], grid: Grid, style: Style) -> None:
        self.measures, self.grid, self.style = measures, grid, style

    def build(self, id: str, staves: list[Staff], tracks: dict[str, Track]) -> Part:
        part = Part(id, staves=len(staves), measures=self.measures)
        own = [[tracks[name] for name in (*staff.voices, *staff.floating)] for staff in staves]
        voices = [track.voice for staff in own for track in staff]
        part.display_name = self._label([voice.name for voice in voices])
        part.display_abbreviation = self._label([voice.subname for voice in voices])
        named = "".join(run.text for run in part.display_name)
        part.name = " ".join(named.split()) or (voices[0].id if len(tracks) > 1 else "")
        self._add_instruments(part, [track for staff in own for track in staff])
        for index, (staff, sharing) in enumerate(zip(staves, own, strict=True)):
            self._add_changes(index, sharing, staff.absences)
            for track in sharing:
                floats = track.voice.id in staff.floating and index + 1 < len(staves)
                self._add_chords(track, index, floats)
                self._add_signs(track, index)
            if len(sharing) > 1:
                _point_stems(sharing, index)
        if any(track.signs.stretches for staff in own for track in staff):
            _sound_octave_lines(self.measures)
        part.has_lyrics = any(c.lyrics for measure in self.measures for c in measure.chords)
        return part

    def _label(self, names: list[str]) -> Text:
        label = "\n".join(dict.fromkeys(filter(None, names)))
        return self.style.text(label, "voice") if label else ()

    def _add_instruments(self, part: Part, tracks: list[Track]) -> None:
        """Voices that sound alike share one."""
        ids: dict[tuple[MidiInstrument, Track | None], str] = {}
        chosen = []
        for track in tracks:
            changes = [(at, c) for at, c in track.changes if isinstance(c, MidiInstrument)]
            key = (track.voice.instrument, track if changes else None)
            chosen.append(id := ids.setdefault(key, f"{part.id}-I{len(ids) + 1}"))
            for position, change in changes:
                measure, onset = self.grid.starting(position)
                sound = Sound(onset, instruments=(change._replace(id=id),))
                self.measures[measure].sounds.append(sound)
        if list(ids) != [(MidiInstrument(""), None)]:
            part.instruments = tuple(each._replace(id=id) for (each, _), id in ids.items())
        for track, id in zip(tracks, chosen, strict=True) if len(ids) > 1 else ():
            for note in (n for layer in track.layers for c in layer.chords for n in c.notes):
                note.sound = (note.sound or NoteSound())._replace(instruments=(id,))

    def _add_changes(self, staff: int, tracks: list[Track], absences: dict[int, bool]) -> None:
        """Of the voices on a staff, the first has the last word."""
        stated: dict[tuple[Position, type], StaffValue] = {((0, 0), Clef): Clef()}
        for track in reversed(tracks):
            said: dict[type, StaffValue] = dict(UNSAID)
            for position, change in track.changes:
                at = self.grid.starting(position)
                if isinstance(change, MeasureStyle):
                    self.measures[at[0]].changes.append(Change(at[1], staff, change))
                elif not isinstance(change, MidiInstrument):
                    for value in self._values(change, Clef in said):
                        if said.get(type(value)) != value:
                            stated[at, type(value)] = said[type(value)] = value
        lines = sorted(
            (at, v.lines) for (at, _), v in stated.items() if isinstance(v, StaffDetails)
        )
        for bar, absent in absences.items():
            at = self.grid.starting((bar, 0))
            index = bisect_right(lines, at, key=lambda change: change[0])
            details = StaffDetails(lines[index - 1][1]) if index else StaffDetails()
            stated[at, StaffDetails] = details._replace(visible=not absent)
        held = dict(UNSAID)
        for (at, kind), value in sorted(stated.items(), key=lambda item: item[0][0]):
            if held.get(kind) != value:
                held[kind] = value
                self.measures[at[0]].changes.append(Change(at[1], staff, value))

    def _values(self, change: Setting | Time, has_clef: bool) -> list[StaffValue]:
        if isinstance(change, Time):
            return [change]
        key, writeout = change.key, self.style.writeout
        if writeout != "none":
            key = Key(key.fifths if writeout == "added" else 0, mode=key.mode)
        elif (change.clef or Clef()) != Clef():  # the letters' octaves are those of a treble staff
            key = key._replace(octaves=())
        clef = change.clef or (Clef() if has_clef else None)
        if 0 < change.lines <= FEW_LINES:
            clef = clef or Clef()
            clef = clef._replace(line=clef.line - 2 + (change.lines - 1) // 2)
        clefs = [clef] if clef else []
        return [*clefs, key, StaffDetails(change.lines), change.transposition]

    def _add_chords(self, track: Track, staff: int, floats: bool) -> None:
        for layer in track.layers:
            lower = _low_chords(layer.chords) if floats else ()
            for chord in layer.chords:
                after = chord.grace is not None and chord.grace.after
                chord.measure, chord.onset = self.grid.within((chord.measure, chord.onset), after)
                self.measures[chord.measure].chords.append(chord)
                if staff or floats:
                    chord.staff = staff + (chord in lower)
                    for note in chord.notes:
                        note.staff = chord.staff
        for spanner in (
            *(s for each in track.layers for s in each.spanners),
            *track.signs.spanners,
        ):
            self.measures[_first_chord(spanner).measure].spanners.append(spanner)

    def _add_signs(self, track: Track, staff: int) -> None:
        for position, item in track.signs.timed:
            if isinstance(item, Sound):
                lands = item.segno or item.coda
                index, onset = (self.grid.starting if lands else self.grid.ending)(position)
                self.measures[index].sounds.append(item._replace(onset=onset))
                continue
            index, item.onset = self.grid.within(position)
            item.staff = staff
            if isinstance(item, Harmony):
                self.measures[index].harmonies.append(item)
            else:
                self.measures[index].directions.append(item)
        for kind, type, start, stop, placement in track.signs.stretches:
            first, last = self.grid.starting(start), self.grid.ending(stop)
            if first < last:
                line = Line(kind, staff, Moment(*first, type), Moment(*last, "stop"), placement)
                self.measures[first[0]].spanners.append(line)


def _first_chord(spanner: NoteSpanner | Tuplet) -> Chord:
    if isinstance(spanner, Tuplet):
        return spanner.chords[0]
    end = spanner.start or spanner.stop
    assert end
    return end.chord


def _low_chords(chords: list[Chord]) -> set[Chord]:
    """A floating voice goes under middle C to the lower staff, a whole beam at a time."""
    groups: dict[Beam | Chord, list[Chord]] = {}
    for chord in chords:
        groups.setdefault(chord.beam or chord, []).append(chord)
    found: set[Chord] = set()
    low = False
    for group in groups.values():
        degrees = [note.pitch.degree for chord in group for note in chord.notes if note.pitch]
        low = sum(degrees) < MIDDLE_C * len(degrees) if degrees else low
        found.update(group if low else ())
    return found


def _sound_octave_lines(measures: list[Measure]) -> None:
    """Notes are typed where they stand, but a Score has them as they sound, in every voice."""
    lines: dict[int, Line] = {}  # the latest on each staff
    for measure in measures:
        starts = [s for s in measure.spanners if isinstance(s, Line) and s.kind == "octave-shift"]
        starts.sort(key=lambda line: -line.start.onset)
        for chord in sorted(measure.chords, key=lambda chord: chord.onset):
            while starts and starts[-1].start.onset <= chord.onset:
                lines[starts[-1].staff] = starts[-1]
                starts.pop()
            line = lines.get(chord.staff)
            for note in chord.notes if line and line.covers(chord) else ():
                if line and note.pitch:
                    note.pitch = note.pitch._replace(degree=note.pitch.degree - 7 * line.octaves)
        lines.update((line.staff, line) for line in reversed(starts))


def _point_stems(tracks: list[Track], staff: int) -> None:
    """In a measure that voices share, the first has its stems up and the last down."""
    shared: dict[int, dict[str, list[Chord]]] = {}
    for chord in (chord for track in tracks for chord in track.layers[0].chords):
        if chord.staff == staff and chord.notes[0].format.visible:
            shared.setdefault(chord.measure, {}).setdefault(chord.voice, []).append(chord)
    for voices in shared.values():
        for rank, chords in enumerate(voices.values()) if len(voices) > 1 else ():
            way = "down" if rank % 2 or rank == len(voices) - 1 else "up"
            for chord in chords:
                chord.stem = chord.stem or (None if chord.grace or chord.rest else way)
