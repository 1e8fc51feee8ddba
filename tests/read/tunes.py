"""Short ways to read ABC and to look at the Score that it gives."""

from fractions import Fraction

import engrave
from engrave.diagnostics import Log
from engrave.playback import heard
from engrave.read.abc.book import read_abc
from engrave.score.rhythm import QUARTER

__all__ = ["read_abc"]


def measures(source, part=0):
    score = read_abc(source) if isinstance(source, str) else source
    return score.parts[part].measures


def chords(source, part=0):
    return [chord for measure in measures(source, part) for chord in measure.chords]


def name(chord):
    return "z" if chord.rest else "+".join(str(note.pitch) for note in chord.notes)


def pitches(source, part=0):
    return " ".join(map(name, chords(source, part)))


def lengths(source):
    """In eighths."""
    return " ".join(str(Fraction(2 * chord.duration, QUARTER)) for chord in chords(source))


def changes(source, kind, part=0):
    found = (change.value for measure in measures(source, part) for change in measure.changes)
    return [value for value in found if isinstance(value, kind)]


def spanners(source, kind):
    found = (spanner for measure in measures(source) for spanner in measure.spanners)
    return [s for s in found if kind in (type(s), getattr(s, "kind", None))]


def joins(source, kind):
    ends = ((s.start, s.stop) for s in spanners(source, kind))
    return sorted("-".join(str(end.note.pitch) if end else "" for end in pair) for pair in ends)


def words(text):
    return "".join(run.text for run in text)


def credits(score):
    return [(credit.types[0], words(credit.content)) for credit in score.credits]


def system_starts(source):
    """The first chord of each system after the first."""
    return [name(m.chords[0]) for m in measures(source) if m.print and m.print.new_system]


def keys_played(source):
    tones = heard(read_abc(source), Log())[1]
    return [round(tone.key) for tone in sorted(tones, key=lambda tone: (tone.start, tone.key))]


def played(source):
    """As letters, for tunes on the white keys."""
    return "".join("C.D.EF.G.A.B"[key % 12] for key in keys_played(source))


def warnings(source):
    return [(w.code, w.line, w.column) for w in read_abc(source).warnings]


def svg(source, **options):
    return engrave.render(read_abc(source), **options).pages[0].svg()
