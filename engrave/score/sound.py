"""What only playback reads. Numbers are as the file states them, MIDI ones counting from 1."""

from __future__ import annotations

from engrave.records import NamedTuple
from engrave.score.formatting import PLAIN
from engrave.score.marks import Mark
from engrave.score.spanners import NoteSpanner


class MidiInstrument(NamedTuple):
    id: str
    channel: int | None = None
    name: str | None = None
    bank: int | None = None
    program: int | None = None
    unpitched: int | None = None
    volume: float | None = None
    pan: float | None = None
    elevation: float | None = None
    port: int | None = None  # of its `midi-device`
    device: str | None = None


class Swing(NamedTuple):
    first: int = 1  # equal to `second` for straight time
    second: int = 1
    type: int = 3


class Sound(NamedTuple):
    """A `sound` element, or the jump attributes of a barline."""

    onset: int  # with its offset, where that sounds, which may lead out of the measure
    staff: int | None = None
    tempo: float | None = None
    dynamics: float | None = None
    dacapo: bool = False
    segno: str | None = None
    dalsegno: str | None = None
    coda: str | None = None
    tocoda: str | None = None
    fine: bool = False
    fine_duration: int | None = None
    forward_repeat: bool = False
    time_only: tuple[int, ...] = ()
    pizzicato: bool | None = None
    pan: float | None = None
    elevation: float | None = None
    damper_pedal: float | None = None  # percent: "yes" is 100
    soft_pedal: float | None = None
    sostenuto_pedal: float | None = None
    instruments: tuple[MidiInstrument, ...] = ()
    swing: Swing | None = None
    marks: tuple[Mark, ...] = ()  # metronome marks and dynamics that are not printed

    @property
    def leaves(self) -> bool:
        """The player goes elsewhere from here, or stops."""
        return bool(self.fine or self.dacapo or self.dalsegno or self.tocoda)

    def for_all_parts(self) -> Sound | None:
        """What holds for the whole system, and must be kept when its own part is left out."""
        shared = Sound(
            self.onset,
            tempo=self.tempo,
            dacapo=self.dacapo,
            segno=self.segno,
            dalsegno=self.dalsegno,
            coda=self.coda,
            tocoda=self.tocoda,
            fine=self.fine,
            forward_repeat=self.forward_repeat,
            swing=self.swing,
            marks=tuple(mark for mark in self.marks if mark.name == "metronome"),
        )
        return None if shared == Sound(self.onset) else shared._replace(time_only=self.time_only)


def line_as_mark(line: NoteSpanner) -> Mark:
    """All that playback needs of a slide, glissando or wavy line. The text is its semitones."""
    first, last = (end.note.pitch if end else None for end in (line.start, line.stop))
    interval = str(last.semitones - first.semitones) if first and last else ""
    stated = line.start.format if line.start else PLAIN
    return Mark("", line.kind, interval, stated, line.attributes)
