"""Ways to look at an arranged score."""

import io

import mido

import engrave
from engrave.arrange import Arrangement, arrange
from engrave.diagnostics import Log
from engrave.score.attributes import Key


def arranged(source, codes=(), **asked):
    """It must warn with just these codes."""
    log = Log()
    score = arrange(engrave.load(source), Arrangement(**asked), log)
    assert {warning.code for warning in log.warnings} == set(codes)
    return score


def key(fifths, mode=""):
    return f"<key><fifths>{fifths}</fifths>{mode and f'<mode>{mode}</mode>'}</key>"


def instrument(diatonic, chromatic, octaves=0, tag="transpose"):
    return (
        f"<{tag}><diatonic>{diatonic}</diatonic><chromatic>{chromatic}</chromatic>"
        f"<octave-change>{octaves}</octave-change></{tag}>"
    )


def chords(score, part=0):
    return [chord for measure in score.parts[part].measures for chord in measure.chords]


def notes(score, part=0):
    return [note for chord in chords(score, part) if not chord.rest for note in chord.notes]


def pitches(score, part=0):
    return " ".join(str(note.pitch) for note in notes(score, part))


def signs(score, part=0):
    return [note.accidental and note.accidental.value for note in notes(score, part)]


def stated(score, kind, part=0):
    changes = (change for bar in score.parts[part].measures for change in bar.changes)
    return [change.value for change in changes if isinstance(change.value, kind)]


def keys(score, part=0):
    return [each.fifths for each in stated(score, Key, part)]


def struck(source, **options):
    """The tick, channel and key of each note in its MIDI."""
    found = []
    for track in mido.MidiFile(file=io.BytesIO(engrave.render(source, **options).midi())).tracks:
        tick = 0
        for message in track:
            tick += message.time
            if message.type == "note_on" and message.velocity:
                found.append((tick, message.channel, message.note))
    return sorted(found)


def drawn(source, kind=None, **options):
    return [box for page in engrave.render(source, **options).pages for box in page.boxes(kind)]


def texts(source, kind, **options):
    return [box.text for box in drawn(source, kind, **options)]
