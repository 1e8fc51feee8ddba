"""How chords are spelled: the words and figures of a chord symbol, before they are set."""

from __future__ import annotations

import re
from itertools import takewhile
from typing import Final

from engrave.records import NamedTuple
from engrave.score.harmony import Degree, HarmonyChord, Step


class Kind(NamedTuple):
    letters: str
    symbols: str  # under `use-symbols`
    roman: str  # after a Roman numeral, whose case already tells major from minor
    tones: tuple[int, ...]  # semitones from the root to the third, the fifth and the seventh


KINDS: Final = {
    "major": Kind("", "△", "", (4, 7)),
    "minor": Kind("m", "-", "", (3, 7)),
    "augmented": Kind("aug", "+", "+", (4, 8)),
    "diminished": Kind("dim", "°", "°", (3, 6)),
    "dominant": Kind("7", "7", "7", (4, 7, 10)),
    "major-seventh": Kind("maj7", "△7", "M7", (4, 7, 11)),
    "minor-seventh": Kind("m7", "-7", "7", (3, 7, 10)),
    "diminished-seventh": Kind("dim7", "°7", "°7", (3, 6, 9)),
    "augmented-seventh": Kind("aug7", "+7", "+7", (4, 8, 10)),
    "half-diminished": Kind("m7♭5", "ø7", "ø7", (3, 6, 10)),
    "major-minor": Kind("m(maj7)", "-", "M7", (3, 7, 11)),
    "major-sixth": Kind("6", "6", "add6", (4, 7)),
    "minor-sixth": Kind("m6", "-6", "add6", (3, 7)),
    "dominant-ninth": Kind("9", "9", "9", (4, 7, 10)),
    "major-ninth": Kind("maj9", "△9", "M9", (4, 7, 11)),
    "minor-ninth": Kind("m9", "-9", "9", (3, 7, 10)),
    "dominant-11th": Kind("11", "11", "11", (4, 7, 10)),
    "major-11th": Kind("maj11", "△11", "M11", (4, 7, 11)),
    "minor-11th": Kind("m11", "-11", "11", (3, 7, 10)),
    "dominant-13th": Kind("13", "13", "13", (4, 7, 10)),
    "major-13th": Kind("maj13", "△13", "M13", (4, 7, 11)),
    "minor-13th": Kind("m13", "-13", "13", (3, 7, 10)),
    "suspended-second": Kind("sus2", "sus2", "sus2", ()),
    "suspended-fourth": Kind("sus4", "sus4", "sus4", ()),
    "Neapolitan": Kind(" N6", " N6", " N6", ()),
    "Italian": Kind(" It+6", " It+6", " It+6", ()),
    "French": Kind(" Fr+6", " Fr+6", " Fr+6", ()),
    "German": Kind(" Ger+6", " Ger+6", " Ger+6", ()),
    "pedal": Kind(" ped.", " ped.", " ped.", ()),
    "power": Kind("5", "5", "5", ()),
    "Tristan": Kind(" Tristan", " Tristan", " Tristan", ()),
    "other": Kind("", "", "", ()),
    "none": Kind("N.C.", "N.C.", "N.C.", ()),
}
SYMBOLS: Final = {
    "major": "△", "minor": "-", "augmented": "+", "diminished": "°", "half-diminished": "ø",
}  # fmt: skip
ACCIDENTALS: Final = {-2.0: "𝄫", -1.0: "♭", 0.0: "♮", 1.0: "♯", 2.0: "𝄪"}
NUMERALS: Final = {"1": "I", "2": "II", "3": "III", "4": "IV", "5": "V", "6": "VI", "7": "VII"}
# The figures of each inversion, from the top.
TRIAD_FIGURES: Final = {1: ("6",), 2: ("6", "4")}
SEVENTH_FIGURES: Final = {1: ("6", "5"), 2: ("4", "3"), 3: ("4", "2")}

_STEPS: Final = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_TONICS: Final = {
    "major": 1, "ionian": 1, "lydian": 0, "mixolydian": 2, "dorian": 3, "phrygian": 5, "locrian": 6,
}  # fmt: skip


def with_accidentals(text: str) -> str:
    """Real signs for the "b" and "#" of typed text such as "m7b5", "Bb" and "bVII"."""
    flats = r"b(?=b?\d)|(?<=^[A-G])b(?![a-z])|^b(?=[IViv]+(?![a-z]))"
    return re.sub(flats, "♭", text).replace("#", "♯")


def idiomatic(chord: HarmonyChord) -> HarmonyChord:
    """Folds degrees into the names that players know, such as 7sus4 and 6/9."""
    if not chord.degrees or is_roman(chord):
        return chord
    text = kind_text(chord)
    plain = {
        (degree.type, degree.value): degree
        for degree in chord.degrees
        if degree.visible and not (degree.alter or degree.type_text or degree.value_text)
    }
    folded = []
    if chord.kind.startswith("suspended") and ("add", 7) in plain:
        folded = list(takewhile(plain.__contains__, (("add", n) for n in (7, 9, 11, 13))))
        text = f"{folded[-1][1]}{text}" if text.startswith("sus") else text
        folded = folded if text[:1].isdigit() else []
    elif text.isdigit() and {("add", 4), ("subtract", 3)} <= plain.keys():
        folded, text = [("add", 4), ("subtract", 3)], f"{text}sus4"
    elif text.endswith("6") and ("add", 9) in plain:
        folded, text = [("add", 9)], f"{text}/9"
    gone = [plain[key] for key in folded]
    degrees = tuple(degree for degree in chord.degrees if degree not in gone)
    return chord._replace(kind_text=text, use_symbols=False, degrees=degrees) if gone else chord


def root_text(chord: HarmonyChord) -> str:
    root = chord.root
    if root.text is not None:
        return with_accidentals(root.text)
    if chord.notation == "function":
        return with_accidentals(root.name)
    if chord.kind == "none":
        return ""
    if chord.notation == "root":
        return root.name
    numeral = NUMERALS.get(root.name, root.name)
    return numeral.lower() if _kind(chord).tones[:1] == (3,) else numeral


def is_roman(chord: HarmonyChord) -> bool:
    """Not a letter, nor a Nashville number."""
    return chord.notation != "root" and not root_text(chord).lstrip("♭♯♮")[:1].isdigit()


def kind_text(chord: HarmonyChord) -> str:
    kind, stated = _kind(chord), chord.kind_text
    text = with_accidentals(stated or "")
    if chord.use_symbols:
        if stated is None:
            shown = any(degree.symbol for degree in chord.degrees)
            return kind.symbols + ("△7" if chord.kind == "major-minor" and not shown else "")
        symbol = kind.symbols[:1] if kind.symbols[:1] in SYMBOLS.values() else ""
        return text if text.startswith(symbol) else symbol + text
    if stated is not None:
        return text
    if chord.notation == "function" and not root_text(chord).lstrip("♭♯♮").isalpha():
        return ""  # its text has its figures already
    if chord.kind == "none":
        return "" if root_text(chord) else kind.letters
    if is_roman(chord):
        return kind.roman.removesuffix("7") if inversion_figures(chord) else kind.roman
    return kind.letters


def degree_text(degree: Degree) -> str:
    if degree.plus_minus:
        sign = ("+" if degree.alter > 0 else "-") * min(round(abs(degree.alter)), 3)
    else:
        sign = (
            ACCIDENTALS.get(degree.alter, "♯" if degree.alter > 0 else "♭") if degree.alter else ""
        )
    # An altered tone is understood to be added, and so is one with a symbol.
    usual = {"subtract": "no", "add": "" if sign or degree.symbol else "add"}.get(degree.type, "")
    type = usual if degree.type_text is None else degree.type_text
    value = str(degree.value) if degree.value_text is None else degree.value_text
    return type + sign + SYMBOLS.get(degree.symbol or "", "") + value


def inversion_figures(chord: HarmonyChord) -> tuple[str, ...]:
    if chord.inversion_text is not None:
        text = chord.inversion_text
        pair = re.fullmatch(r"([2-7])[/ ]?([2-5])", text)
        return pair.groups() if pair else (text,) if text else ()
    if not is_roman(chord):
        return ()
    figures = SEVENTH_FIGURES if len(_kind(chord).tones) > 2 else TRIAD_FIGURES
    return figures.get(chord.inversion or 0, ())


def bass_step(chord: HarmonyChord) -> Step | None:
    """The stated bass, or else the note that the inversion of a lettered chord puts there."""
    tones, inversion, root = _kind(chord).tones, chord.inversion or 0, chord.root
    derived = chord.inversion_text is None and root.name in _STEPS and 0 < inversion <= len(tones)
    if chord.bass or not derived:
        return chord.bass
    letters = list(_STEPS)
    name = letters[(letters.index(root.name) + 2 * inversion) % 7]
    alter = _STEPS[root.name] + (root.alter or 0) + tones[inversion - 1] - _STEPS[name]
    return Step(name, (alter + 6) % 12 - 6 or None)


def key_text(fifths: int, mode: str) -> str:
    """The key of a numeral, in lower case where it is minor."""
    sharps, letter = divmod(fifths + _TONICS.get(mode, 4), 7)
    name = "FCGDAEB"[letter]
    sign = ACCIDENTALS.get(sharps, "") if sharps else ""
    return f"{name.lower() if 'minor' in mode else name}{sign}: "


def _kind(chord: HarmonyChord) -> Kind:
    return KINDS.get(chord.kind, KINDS["other"])
