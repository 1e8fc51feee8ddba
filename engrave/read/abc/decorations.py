"""What each decoration is, in the words of the Score."""

from __future__ import annotations

from typing import Final

from engrave.records import NamedTuple
from engrave.score.formatting import Font, Format, Run
from engrave.score.marks import Content, Mark, Words
from engrave.score.sound import Sound


class Jump(NamedTuple):
    """A sign or words of the form. `at_end` is for those that take effect after their note."""

    content: Content
    sound: Sound
    at_end: bool = True


def _marks(family: str, names: dict[str, str]) -> dict[str, Mark]:
    return {key: Mark(family, name) for keys, name in names.items() for key in keys.split()}


def _words(text: str, *after: Run) -> Words:
    return Words("words", (Run(text, Format(font=Font(italic=True))), *after))


SLASHED: Final = (("slash", "yes"),)
ON_NOTES: Final = {
    **_marks("articulation", {
        "staccato dot": "staccato", "> accent emphasis": "accent", "tenuto": "tenuto",
        "wedge": "staccatissimo", "marcato ^": "strong-accent", "breath": "breath-mark",
        "caesura": "caesura", "slide": "scoop", "shortphrase": "short-phrase",
        "mediumphrase": "medium-phrase", "longphrase": "long-phrase",
    }),
    **_marks("ornament", {
        "trill tr": "trill-mark", "lowermordent mordent": "mordent", "turn": "turn",
        "uppermordent pralltriller": "inverted-mordent", "invertedturn": "inverted-turn",
        "roll": "roll",
    }),
    **_marks("technical", {
        "+ plus": "stopped", "snap": "snap-pizzicato", "upbow": "up-bow", "downbow": "down-bow",
        "open": "open-string", "thumb": "thumb-position",
    }),
    **{finger: Mark("fingering", "fingering", finger) for finger in "012345"},
    "turnx": Mark("ornament", "turn", attributes=SLASHED),
    "invertedturnx": Mark("ornament", "inverted-turn", attributes=SLASHED),
    "arpeggio": Mark("arpeggiate", "arpeggiate"),
    "fermata": Mark("fermata", "fermata"),
    "invertedfermata": Mark("fermata", "fermata", attributes=(("type", "inverted"),)),
}  # fmt: skip
# Typed before a barline, these belong to the note that has just ended.
AFTER_NOTES: Final = ("breath", "caesura", "shortphrase", "mediumphrase", "longphrase")
TREMOLOS: Final = {"/": 1, "//": 2, "///": 3}
DYNAMICS: Final = frozenset((
    "pppp", "ppp", "pp", "p", "mp", "mf", "f", "ff", "fff", "ffff", "sfz", "sf", "sfp", "fp", "fz",
    "rfz", "sffz",
))  # fmt: skip
DA_CAPO: Final = Sound(0, dacapo=True)
DAL_SEGNO: Final = Sound(0, dalsegno="segno")
JUMPS: Final = {
    "segno": Jump(Mark("segno", "segno"), Sound(0, segno="segno"), at_end=False),
    "coda": Jump(Mark("coda", "coda"), Sound(0, coda="coda"), at_end=False),
    "dacoda": Jump(_words("Da ", Run("coda", symbol="glyph")), Sound(0, tocoda="coda")),
    "fine": Jump(_words("fine"), Sound(0, fine=True)),
    "d.c.": Jump(_words("D.C."), DA_CAPO),
    "dacapo": Jump(_words("Da Capo"), DA_CAPO),
    "d.c.alfine": Jump(_words("D.C. al Fine"), DA_CAPO),
    "d.c.alcoda": Jump(_words("D.C. al Coda"), DA_CAPO),
    "d.s.": Jump(_words("D.S."), DAL_SEGNO),
    "d.s.alfine": Jump(_words("D.S. al Fine"), DAL_SEGNO),
    "d.s.alcoda": Jump(_words("D.S. al Coda"), DAL_SEGNO),
}
# Typed as a pair, `!name(!` and `!name)!`: the kind of Line, and the type of its start.
LINES: Final = {
    "crescendo": ("wedge", "crescendo"), "<": ("wedge", "crescendo"),
    "diminuendo": ("wedge", "diminuendo"), ">": ("wedge", "diminuendo"),
    "8va": ("octave-shift", "down"), "8vb": ("octave-shift", "up"), "ped": ("pedal", "start"),
}  # fmt: skip
NOTE_LINES: Final = {"trill": "wavy-line", "~": "glissando", "-": "slide"}
SYNONYMS: Final = {"ped": "ped(", "ped-up": "ped)"}
NOTHING: Final = ("nil", "none")
# These change the note itself.
LOOKS: Final = ("invisible", "stemless", "courtesy", "editorial")


def known_name(text: str) -> str | None:
    """Real files write `!Segno!` and `!da capo!` too."""
    name = text.lower().replace(" ", "")
    name = SYNONYMS.get(name, name)
    if name[-1:] in ("(", ")"):
        return name if name[:-1] in LINES or name[:-1] in NOTE_LINES else None
    tables = (ON_NOTES, JUMPS, TREMOLOS, NOTHING, LOOKS)
    return name if text in DYNAMICS or any(name in table for table in tables) else None
