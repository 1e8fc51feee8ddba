"""Play a folder of scores, and with --verovio compare pitches and onsets with that program's.

python tests/playback/survey.py FOLDER [--verovio]
"""

import base64
import io
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import mido

import engrave
from engrave.diagnostics import Log
from engrave.playback import midi_file, timed_notes
from engrave.playback.midixml import midi_to_xml, xml_to_midi
from engrave.playback.route import Route
from engrave.playback.walk import Allowance

TOLERANCE = 0.02  # of a quarter note: the two programs count in different ticks


def onsets(data):
    file, found = mido.MidiFile(file=io.BytesIO(data)), defaultdict(set)
    for track in file.tracks:
        tick = 0
        for message in track:
            tick += message.time
            if message.type == "note_on" and message.velocity:
                found[message.note].add(tick / file.ticks_per_beat)
    return found


def unmatched(ours, theirs):
    near = ((beat, theirs.get(key, ())) for key, beats in ours.items() for beat in beats)
    return sum(all(abs(beat - other) >= TOLERANCE for other in others) for beat, others in near)


def is_plain(score):
    """It has no repeat and no ornament."""
    route = Route(score, Allowance(Log()))
    chords = [chord for part in score.parts for bar in part.measures for chord in bar.chords]
    marks = (mark.family for chord in chords for note in chord.notes for mark in note.marks)
    decorated = "ornament" in marks or any(chord.tremolo for chord in chords)
    return len(route.visits) == len(route.stretches) and not decorated


def compare(path, data):
    import verovio

    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    toolkit.setOptions({"breaks": "none"})
    toolkit.loadFile(str(path))
    ours, theirs = onsets(data), onsets(base64.b64decode(toolkit.renderToMIDI()))
    only_ours, only_theirs = unmatched(ours, theirs), unmatched(theirs, ours)
    print(f"{path.name}: {only_ours} only ours, {only_theirs} only Verovio's")
    same = int(not only_ours and not only_theirs)
    return {
        "compared": 1,
        "same": same,
        "onsets": sum(map(len, ours.values())),
        "differ": only_ours,
    }


def survey(folder, with_verovio):
    totals = Counter()
    for path in sorted(folder.rglob("*")):
        if path.suffix not in (".xml", ".mxl", ".musicxml"):
            continue
        try:
            score = engrave.load(path)
        except engrave.EngraveError as error:
            print(error)
            continue
        start = time.process_time()
        data = midi_file(score, Log())
        totals.update(scores=1, milliseconds=round(1000 * (time.process_time() - start)))
        totals.update(heads=len(timed_notes(score, Log())))
        assert xml_to_midi(midi_to_xml(data)) == data
        if with_verovio and is_plain(score):
            totals.update(compare(path, data))
    print(dict(totals))


if __name__ == "__main__":
    survey(Path(sys.argv[1]), "--verovio" in sys.argv)
