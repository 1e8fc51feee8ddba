"""The fields `K:` and `V:`: keys, modes, clefs and transpositions."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.report import Place, Report, quote
from engrave.records import NamedTuple
from engrave.score.accidentals import SHARP_ORDER, key_alters
from engrave.score.attributes import CLEF_DEGREES, Clef, Key, KeyStep, Transpose

# By their first three letters: the name, and the fifths from the major key on the same tonic.
MODES: Final = {
    "": ("major", 0), "maj": ("major", 0), "ion": ("ionian", 0), "m": ("minor", -3),
    "min": ("minor", -3), "aeo": ("aeolian", -3), "mix": ("mixolydian", -1),
    "dor": ("dorian", -2), "phr": ("phrygian", -4), "lyd": ("lydian", 1), "loc": ("locrian", -5),
}  # fmt: skip
TONIC_SIGNS: Final = {"#": 1, "♯": 1, "is": 1, "b": -1, "♭": -1, "es": -1, "s": -1}  # German too
CLEFS: Final = {
    "treble": Clef("G", 2), "alto": Clef("C", 3), "tenor": Clef("C", 4), "bass": Clef("F", 4),
    "baritone": Clef("F", 3), "mezzosoprano": Clef("C", 2), "soprano": Clef("C", 1),
    "perc": Clef("percussion", 3, centred=True), "none": Clef("none", 2, centred=True),
}  # fmt: skip
CLEF_LETTERS: Final = {"g": "treble", "c": "alto", "f": "bass", "p": "perc"}
ALTERS: Final = {"^": 1.0, "^^": 2.0, "_": -1.0, "__": -2.0, "=": 0.0}
DEGREES: Final = {letter: 28 + index for index, letter in enumerate("CDEFGABcdefgab")}
PIPE_STEPS: Final = (KeyStep(3, 1.0), KeyStep(0, 1.0), KeyStep(4, 0.0))
TREBLE_STAFF: Final = range(30, 40)  # from its bottom line to the space over its top line
DIATONIC: Final = (0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6)  # steps in so many semitones
MOST_OCTAVES: Final = 4

ACCIDENTAL: Final = r"\^\^|__|[\^_](?:\d{0,2}/\d{0,2})?|="
TONIC: Final = re.compile(r"([A-Ha-g])([#b♯♭♮]|is|e?s|n|)\s*([A-Za-z]*)")
KEY_SIGN: Final = re.compile(rf"({ACCIDENTAL})([A-Ga-g])([,']*)")
WORD: Final = re.compile(r'([A-Za-z][\w:-]{1,40}|[mt])\s*=\s*("[^"]*"?|\S*)|(\S+)')
CLEF: Final = re.compile(r"([A-Za-z]*),*([1-5](?!5))?(?:([-+^_]?)(8|15)(?:v[ab]|ma)?)?")
PITCH: Final = re.compile(r"([A-Ga-g])([,']*)")


class Setting(NamedTuple):
    """How a voice's letters are to be read, shown and played."""

    key: Key = Key()  # as it is shown
    alters: tuple[float, ...] = (0.0,) * 7  # as it is played, from C
    clef: Clef | None = None
    silent_octaves: int = 0  # of a clef such as treble^8, which moves no sound
    middle: int = 0  # octaves by which `middle=` lowers the notes on the page
    octave: int = 0
    transpose: int = 0
    midi_transpose: int = 0
    lines: int = 5
    stem: str | None = None
    pipes: bool = False

    @property
    def shift(self) -> int:
        """Steps from a note as typed to its pitch in the Score."""
        return 7 * (self.octave - self.middle + self._clef_octaves)

    @property
    def _clef_octaves(self) -> int:
        return self.clef.octave_change if self.clef else 0

    @property
    def transposition(self) -> Transpose:
        semitones = self.transpose + 12 * (self.middle - self.silent_octaves)
        # Files from before an octave clef moved the sound say its octave again, for playback.
        if self.midi_transpose != 12 * (self._clef_octaves - self.silent_octaves):
            semitones += self.midi_transpose
        way = -1 if semitones < 0 else 1
        octaves, rest = divmod(abs(semitones), 12)
        return Transpose(way * DIATONIC[rest], way * rest, way * octaves)


def degree_of(letter: str, marks: str) -> int:
    return DEGREES[letter] + 7 * (marks.count("'") - marks.count(","))


def alter_of(accidental: str) -> float:
    """Beside the usual signs, `^/` and `_3/2` are fractions of a semitone."""
    if accidental in ALTERS:
        return ALTERS[accidental]
    above, _, below = accidental[1:].partition("/")
    return ALTERS[accidental[0]] * min(int(above or 1) / (int(below or 2) or 2), 3.0)


def read_key(text: str, setting: Setting, report: Report, place: Place) -> Setting:
    """A field that names only a clef keeps the key."""
    first = text.split(None, 1)[0] if text else "none"
    rest = text[len(first) :]
    if first.lower() == "none":
        setting = _keyed(setting, Key(mode="none" if text else None))
    elif first in ("HP", "Hp"):
        key = Key(2, PIPE_STEPS)
        setting = _keyed(setting, key)._replace(key=key if first == "Hp" else Key(), pipes=True)
    elif (tonic := TONIC.match(text)) and not _is_property(first):
        key, end = _mode(tonic, report, place)
        setting, rest = _keyed(setting, key), text[end:]
    else:
        rest = text
    signs: list[tuple[str, str, str]] = []
    explicit = False
    for name, value in properties(rest):
        if not name and value.lower() in ("exp", "explicit"):
            explicit = True
        elif not name and KEY_SIGN.match(value):
            signs += KEY_SIGN.findall(value)
        elif not name and explicit and value == "none":
            continue
        elif (changed := with_property(setting, name, value, report, place)) is not None:
            setting = changed
        elif not name:
            report.warn("abc", f"{quote(value)} in a key is not understood", place)
    if signs or explicit:
        key = _modified(Key(mode=setting.key.mode) if explicit else setting.key, signs)
        setting = _keyed(setting, key)._replace(pipes=setting.pipes)
    return with_middle(setting, rest)


def _is_property(word: str) -> bool:
    return word.lower().startswith((*CLEFS, "clef", "cl=", "exp"))


def _keyed(setting: Setting, key: Key) -> Setting:
    alters = key_alters(key)
    played = tuple(float(alters.get(step, 0)) for step in range(7))
    return setting._replace(key=key, alters=played, pipes=False)


def _mode(tonic: re.Match[str], report: Report, place: Place) -> tuple[Key, int]:
    """The key, and where its name ends."""
    letter, sign, word = tonic.groups()
    end = tonic.end()
    # In "K:D m=d" and "K:D octave=1" the word is no mode, but in "K:Dmix=c" it is.
    named = tonic.start(3) > tonic.end(2) and tonic.string[end:].startswith("=")
    if _is_property(word) or (named and (len(word) < 3 or word.lower()[:3] not in MODES)):
        word, end = "", tonic.end(2)
    if word.lower()[:3] not in MODES:
        report.warn("abc", f"the mode {quote(word)} is not known, and is read as major", place)
    mode, fifths = MODES.get(word.lower()[:3], MODES[""])
    fifths += "FCGDAEB".index(letter.upper().replace("H", "B")) - 1
    return Key(fifths + 7 * TONIC_SIGNS.get(sign, 0), mode=mode), end


def _modified(key: Key, signs: list[tuple[str, str, str]]) -> Key:
    alters = key_alters(key)
    order = SHARP_ORDER if key.fifths > 0 else SHARP_ORDER[::-1]
    steps = {step: float(alters[step]) for step in order if alters.get(step)}
    degrees = {}
    for accidental, letter, marks in signs:
        degree = degree_of(letter, marks)
        steps[degree % 7], degrees[degree % 7] = alter_of(accidental), degree
    octaves = tuple(
        (number, degrees[step] // 7, False)
        for number, step in enumerate(steps, 1)
        if degrees.get(step) in TREBLE_STAFF
    )
    return key._replace(steps=tuple(KeyStep(*step) for step in steps.items()), octaves=octaves)


def properties(text: str) -> list[tuple[str, str]]:
    """Names and values. A word that stands alone has no name."""
    return [(name.lower(), value.strip('"') or word) for name, value, word in WORD.findall(text)]


def with_property(
    setting: Setting, name: str, value: str, report: Report, place: Place
) -> Setting | None:
    """None for a property that says nothing about the staff."""
    if name in ("", "clef", "cl"):
        if not name and value in ("up", "down"):
            return setting._replace(stem=value)
        changed = _with_clef(setting, value, named=bool(name))
        if name and changed is None:
            report.warn("abc", f"the clef {quote(value)} is not known", place)
        return changed
    if name in ("stem", "stems"):
        return setting._replace(stem=value if value in ("up", "down") else None)
    if name not in ("transpose", "t", "octave", "stafflines"):
        return None
    number = int(value) if re.fullmatch(r"[-+]?[0-9]{1,6}", value) else None
    if name == "stafflines" and number is not None and number >= 0:
        report.check("staff_lines", number, "lines in a staff", place)
        return setting._replace(lines=number)
    if name == "octave" and number is not None and abs(number) <= MOST_OCTAVES:
        return setting._replace(octave=number)
    if name[0] == "t" and number is not None and abs(number) <= 12 * MOST_OCTAVES:
        return setting._replace(transpose=number)
    report.warn("abc", f"{quote(f'{name}={value}')} is not understood", place)
    return setting


def _with_clef(setting: Setting, value: str, named: bool) -> Setting | None:
    match = CLEF.fullmatch(value)
    if not match or not value:
        return None
    name, line, way, interval = match.groups("")
    name = CLEF_LETTERS.get(name.lower(), name) if named else name
    clef = CLEFS.get(name.lower()) if name or not way else setting.clef or Clef()
    if clef is None:
        return None
    octaves = {"": 0, "8": 1, "15": 2}[interval] * (1 if way in ("+", "^") else -1)
    clef = clef._replace(line=int(line or clef.line), octave_change=octaves)
    silent = octaves if way in ("^", "_") else 0
    return setting._replace(clef=clef, middle=0, silent_octaves=silent)


def with_middle(setting: Setting, text: str) -> Setting:
    """The note on the middle line gives the clef its line, whichever of the two comes first."""
    for name, value in properties(text):
        if name in ("middle", "m") and (pitch := PITCH.fullmatch(value)):
            clef, middle = setting.clef or Clef(), degree_of(*pitch.groups())
            own = CLEF_DEGREES.get(clef.sign, CLEF_DEGREES["G"])
            for line in range(1, 6):
                octaves, steps = divmod(middle - own - 2 * (3 - line), 7)
                if not steps and abs(octaves) <= MOST_OCTAVES:
                    clef = clef._replace(line=line) if clef.sign in CLEF_DEGREES else clef
                    setting = setting._replace(clef=clef, middle=octaves)
    return setting
