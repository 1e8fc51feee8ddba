"""Small scores written in a line, and what their MIDI files hold."""

import io
import re
from dataclasses import replace

import mido

import engrave
from engrave.diagnostics import Log
from engrave.playback import midi_file

BEAT = 960


def note(name, duration=12, inside="", attributes="", before=""):
    """A quarter is 12 divisions; a grace note is written as an eighth."""
    step, sign, octave = re.fullmatch(r"([A-G])([#b+]?)(\d)", name).groups()
    alter = {"": 0, "#": 1, "b": -1, "+": 0.25}[sign]
    pitch = f"<pitch><step>{step}</step><alter>{alter}</alter><octave>{octave}</octave></pitch>"
    length = "<type>eighth</type>" if "<grace" in before else f"<duration>{duration}</duration>"
    return f"<note {attributes}>{before}{pitch}{length}{inside}</note>"


def score(*parts, instruments=()):
    """Each part is a list of its measures' contents, or of (number, contents)."""
    listed, written = "", ""
    for index, measures in enumerate(parts):
        setup = instruments[index] if index < len(instruments) else ""
        listed += (
            f'<score-part id="P{index}"><part-name>Part {index}</part-name>{setup}</score-part>'
        )
        written += f'<part id="P{index}">'
        for position, measure in enumerate(measures):
            number, contents = measure if isinstance(measure, tuple) else (position + 1, measure)
            start = "" if position else "<attributes><divisions>12</divisions></attributes>"
            written += f'<measure number="{number}">{start}{contents}</measure>'
        written += "</part>"
    xml = f'<score-partwise version="4.0"><part-list>{listed}</part-list>{written}</score-partwise>'
    return engrave.load(xml.encode())


def direction(contents):
    return f"<direction><direction-type>{contents}</direction-type></direction>"


class Played:
    def __init__(self, *parts, instruments=(), **fields):
        """`fields` are set on the Score."""
        self.score, log = replace(score(*parts, instruments=instruments), **fields), Log()
        self.data = midi_file(self.score, log)
        self.file = mido.MidiFile(file=io.BytesIO(self.data))
        self.codes = {warning.code for warning in log.warnings}
        self.warnings = (*self.score.warnings, *log.warnings)

    def events(self, kind, *fields, track=None):
        """The beat of each event of a kind, and its fields."""
        found = []
        for each in self.file.tracks if track is None else [self.file.tracks[track]]:
            tick = 0
            for message in each:
                tick += message.time
                if message.type == kind:
                    found.append((tick / BEAT, *(getattr(message, name) for name in fields)))
        return found

    def controls(self, number):
        events = self.events("control_change", "control", "value")
        return [(beat, value) for beat, control, value in events if control == number]

    @property
    def notes(self):
        """Key, first beat and last beat."""
        ends, notes = self.events("note_off", "channel", "note"), []
        for start, channel, key in self.events("note_on", "channel", "note"):
            end = next(end for end in ends if end[1:] == (channel, key))
            ends.remove(end)
            notes.append((key, start, end[0]))
        return notes
