"""Chord symbols, their frames and figured bass, moved by an interval."""

from __future__ import annotations

from typing import Final

from engrave.arrange.intervals import Interval, simplified
from engrave.arrange.notes import ALTERS, MoveAt, Warn
from engrave.records import replace
from engrave.score.accidentals import accidental_for
from engrave.score.harmony import Figure, FiguredBass, Frame, Harmony, HarmonyChord, Step
from engrave.score.notes import Pitch
from engrave.score.score import Measure

STEPS: Final = "CDEFGAB"
THIRD: Final = 3  # what an accidental with no figure stands for


def moved_harmonies(harmonies: list[Harmony], at: MoveAt, warn: Warn) -> list[Harmony]:
    moved = []
    for harmony in harmonies:
        interval = at(harmony.staff, harmony.onset).harmony
        chords = tuple(_chord(chord, interval) for chord in harmony.chords)
        frame = harmony.frame and _frame(harmony.frame, interval.semitones % 12)
        if harmony.frame and not frame:
            warn("frame-left-out", "a frame with open strings does not fit its transposed chord")
        if chords or frame:
            moved.append(replace(harmony, chords=chords, frame=frame))
    return moved


def _chord(chord: HarmonyChord, interval: Interval) -> HarmonyChord:
    if not interval.fifths:
        return chord
    if chord.numeral_key:
        fifths, mode = chord.numeral_key
        chord = chord._replace(numeral_key=(fifths + interval.playable(fifths).fifths, mode))
    if chord.notation == "root" and chord.kind != "none":
        root, interval = _step(chord.root, interval)
        chord = chord._replace(root=root)
    return chord._replace(bass=_step(chord.bass, interval)[0]) if chord.bass else chord


def _step(step: Step, interval: Interval) -> tuple[Step, Interval]:
    """And the interval as it was spelt: players read G, never F double sharp."""
    old = Pitch(STEPS.index(step.name), step.alter or 0.0)
    new = simplified(interval.moved(old), 1.0)
    text = "" if step.text == "" else None  # any other text names the old note
    moved = step._replace(name=STEPS[new.degree % 7], alter=new.alter or None, text=text)
    return moved, Interval(new.degree - old.degree, interval.semitones)


def _frame(frame: Frame, semitones: int) -> Frame | None:
    """A shape with no open string slides along the neck."""
    if not semitones or not frame.notes:
        return frame
    lowest = min(note.fret for note in frame.notes)
    if not lowest:
        return None
    first = (lowest + semitones - 1) % 12 + 1
    notes = tuple(note._replace(fret=note.fret + first - lowest) for note in frame.notes)
    at_nut = max(note.fret for note in notes) <= frame.frets
    return frame._replace(notes=notes, first_fret=None if at_nut else first, first_fret_text=None)


def moved_figures(measure: Measure, at: MoveAt) -> list[FiguredBass]:
    """To be called while the measure's notes still have their old pitches."""
    moved = []
    chords = iter([chord for chord in measure.chords if not (chord.rest or chord.grace)])
    basses: dict[int, list[tuple[int, Pitch]]] = {}  # by staff: when each ends, and its pitch
    upcoming = next(chords, None)
    for figured in measure.figured_bass:
        # Figures under a rest belong to the note that follows it.
        while upcoming and (upcoming.onset <= figured.onset or figured.staff not in basses):
            end = upcoming.onset + upcoming.duration
            for note in upcoming.notes:
                if note.pitch:
                    basses.setdefault(note.staff, []).append((end, note.pitch))
            upcoming = next(chords, None)
        known = basses.get(figured.staff, [])
        sounding = [bass for bass in known if bass[0] > figured.onset] or known[-1:]
        if sounding:
            basses[figured.staff] = sounding
            degree = min(pitch.degree for _, pitch in sounding)
            interval = at(figured.staff, figured.onset).interval
            figures = tuple(_figure(figure, degree, interval) for figure in figured.figures)
            figured = replace(figured, figures=figures)
        moved.append(figured)
    return moved


def _figure(figure: Figure, bass: int, interval: Interval) -> Figure:
    """An accidental names the note that the figure stands for; a stroke raises it in any key."""
    number = figure.number.strip()
    degree = bass + (int(number[:2]) if number.isdecimal() else THIRD) - 1

    def sign(name: str) -> str:
        if name not in ALTERS:
            return name
        alter = interval.moved(Pitch(degree, ALTERS[name])).alter
        return accidental_for(alter).value

    return figure._replace(prefix=sign(figure.prefix), suffix=sign(figure.suffix))
