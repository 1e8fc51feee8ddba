"""The elements and attributes of MusiXML, and what its marks are called in a Score."""

from __future__ import annotations

from typing import Final

# By attribute: the family, name and text of the Mark.
MARKS: Final = {
    "strongaccent": ("articulation", "strong-accent", ""),
    "mediumaccent": ("articulation", "accent", ""),
    "portato": ("articulation", "detached-legato", ""),
    "staccato": ("articulation", "staccato", ""),
    "staccatissimo": ("articulation", "staccatissimo", ""),
    "arsis": ("articulation", "unstress", ""),
    "thesis": ("articulation", "stress", ""),
    "downbow": ("technical", "down-bow", ""),
    "upbow": ("technical", "up-bow", ""),
    "harmonic": ("technical", "harmonic", ""),
    "plus": ("technical", "stopped", ""),
    "pizzicato": ("technical", "other-technical", "pizz."),
    "tonguing": ("technical", "double-tongue", ""),
    "fermata": ("fermata", "fermata", ""),
    **{f"finger{finger}": ("fingering", "fingering", finger) for finger in "12345"},
}

TIMED: Final = ("tm", "tn", "td")
RHYTHM: Final = (*TIMED, "dur", "dots", "tupletID", "beam", "leftBeams", "rightBeams", "abbrev")
SIGNS: Final = tuple(f"sign{number}" for number in range(1, 8))
_BAR: Final = (*TIMED, "type", "leftRepeat", "rightRepeat", "count")
_CON: Final = (*TIMED, "vis", "cname", "coct", "clefLine", "kacc", "kname", *SIGNS)
_CHORD: Final = (*RHYTHM, *MARKS, "numtonguing")

# The penalties of a `break` are left out, and so warned of: layout weighs its own breaks.
ATTRIBUTES: Final = {
    "bibdata": ("author",),
    "extract": ("extractId",),
    "paragraph": ("type",),
    "staff": ("lines", "startm", "startn", "startd"),
    "chord": _CHORD,
    "note": (*_CHORD, "name", "oct", "chord"),
    "slur": ("left", "right", "tie"),
    "tuplet": ("name", "n", "d"),
    "meter": (*TIMED, "name", "n", "d"),
    "bar": _BAR,
    "barRef": (*_BAR, "barID"),
    "con": _CON,
    "conRef": (*_CON, "src"),
    "dynamics": (*TIMED, "name"),
    "repeat": (*TIMED, "sign"),
    "chordSymbol": (*TIMED, "name"),
    "register": (*TIMED, "pipeLen", "style"),
    "description": ("align",),
    "bracket": ("type", "start", "end"),
    "break": (*TIMED, "breakLevel", "resetPageNo"),
    "stRef": ("src",),
    "thRef": ("src", "stem", "voice"),
}

_DIRECTIONS: Final = ("register", "repeat", "dynamics", "chordSymbol")
CHILDREN: Final = {
    "work": ("bibdata", "body", "filter"),
    "bibdata": ("author", "localText", "text"),
    "author": ("localText",),
    "body": ("workSeg",),
    "workSeg": ("masterThread", "thread"),
    "masterThread": (*_DIRECTIONS, "bar", "meter"),
    "thread": (*_DIRECTIONS, "tuplet", "slur", "beam", "barRef", "meter", "con", "conRef", "chord"),
    "chord": ("note",),
    "dynamics": ("localText", "text"),
    "repeat": ("localText", "text"),
    "text": ("localText",),
    "register": ("description",),
    "description": ("localText",),
    "filter": ("extract", "staff"),
    "extract": ("bibdata", "paragraph"),
    "paragraph": ("bibdata", "bracket", "break", "stRef"),
    "staff": ("thRef", "conRef"),
}

# By element and attribute: the elements that it may refer to.
REFERENCES: Final[dict[str, dict[str, tuple[str, ...]]]] = {
    "chord": {"beam": ("beam",), "tupletID": ("tuplet",)},
    "note": {"beam": ("beam",), "tupletID": ("tuplet",)},
    "slur": {"left": ("chord", "note"), "right": ("chord", "note")},
    "barRef": {"barID": ("bar",)},
    "conRef": {"src": ("con",)},
    "bracket": {"start": ("stRef",), "end": ("stRef",)},
    "stRef": {"src": ("staff",)},
    "thRef": {"src": ("thread",)},
}
