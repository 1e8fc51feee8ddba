"""The `notations` of a note: its marks, and the ends of the lines that touch it."""

from __future__ import annotations

from typing import Any, Final

from engrave.read.musicxml.draft import Bar, NoteSign, SignStyle, TupletSign
from engrave.read.musicxml.formats import Context, attributes_of
from engrave.read.musicxml.marks import ARTICULATIONS, ORNAMENTS, TECHNICAL, mark_tree, read_mark
from engrave.read.musicxml.sound import is_reference, keep_unprinted, with_release_in_ticks
from engrave.read.musicxml.texts import EDITORIAL, editorial
from engrave.read.tree import Element, line_of, listed, spelled
from engrave.score.formatting import Format
from engrave.score.marks import Direction, Mark
from engrave.score.notes import Chord, Note, Tremolo
from engrave.score.rhythm import NOTE_TYPES
from engrave.score.sound import Sound
from engrave.score.spanners import NoteEnd

SPANNERS: Final = frozenset(
    ("slur", "tied", "glissando", "slide", "wavy-line", "hammer-on", "pull-off")
)
GROUPS: Final = {
    "articulations": ("articulation", ARTICULATIONS),
    "ornaments": ("ornament", ORNAMENTS),
    "technical": ("technical", TECHNICAL),
}
FAMILIES: Final = {
    "fermata": "fermata",
    "arpeggiate": "arpeggiate",
    "non-arpeggiate": "arpeggiate",
    "accidental-mark": "accidental-mark",
    "other-notation": "other-notation",
}
TYPES: Final = ("start", "stop", "continue", "let-ring")
SHOWN: Final = ("actual", "both", "none")
PLAYED: Final = frozenset((
    "start-note", "trill-step", "two-note-turn", "accelerate", "beats", "first-beat",
    "second-beat", "last-beat",
))  # fmt: skip
BEZIERS: Final = (
    ("bezier-x", "bezier-y", "bezier-offset"),
    ("bezier-x2", "bezier-y2", "bezier-offset2"),
)
LEVEL_DISPLAY: Final = ("parentheses", "bracket", "size")
MOST_STROKES: Final = 8
PLAYED_MARKS: Final = ORNAMENTS | {"bend"}

# The fields of Format that a `notations` sets for all that it holds: `visible` and `reference`.
Status = dict[str, Any]


def read_notations(
    bar: Bar, element: Element, chord: Chord, note: Note, status: Status | None = None
) -> None:
    """What is hidden still plays, and still pairs with its other end, which is left out too."""
    cx = bar.cx
    status = status or {}
    if element.keys() and not cx.format(element).visible:
        status = status | {"visible": False}
    children = listed(element)
    if children and children[0].tag in EDITORIAL and is_reference(cx, element):
        status = status | {"reference": True}
    shown = "visible" not in status
    level, earlier = None, len(note.marks)
    for child in children:
        tag = child.tag
        if tag in SPANNERS:
            _spanner(bar, child, chord, note, status)
        elif tag in GROUPS:
            _group(bar, child, chord, note, status)
        elif tag == "tuplet":
            _tuplet(bar, child, chord, shown)
        elif tag == "notations":
            cx.warn("xml", "<notations> inside <notations> is read as one", child)
            read_notations(bar, child, chord, note, status)
        elif tag == "dynamics":
            _dynamics(bar, child, chord, note, status)
        elif not shown:
            continue
        elif tag in FAMILIES:
            _add(bar, note, read_mark(cx, child, FAMILIES[tag]), child)
        elif tag == "level" and level is None:
            level = child
        elif tag in EDITORIAL:
            add_editorial(bar, child, chord, note)
        else:
            cx.unsupported(child)
    if level is not None and not _apply_level(cx.format(level), note, earlier):
        add_editorial(bar, level, chord, note)


def _apply_level(level: Format, note: Note, first: int) -> bool:
    """Brackets or a size are for the marks beside a `level`, and its text only describes them."""
    display = {name: value for name in LEVEL_DISPLAY if (value := getattr(level, name))}
    marks = [mark._replace(format=mark.format._replace(**display)) for mark in note.marks[first:]]
    note.marks = (*note.marks[:first], *marks)
    return bool(display and marks)


def add_editorial(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    bar.cx.check("marks", len(chord.editorial) + 1, "marks on one note", element)
    chord.editorial += editorial(bar.cx, [element])


def _add(bar: Bar, note: Note, mark: Mark | None, element: Element) -> None:
    if mark and not mark.format.visible:
        keep_unprinted(bar, element, note, mark)
    elif mark and (mark.family == "fingering" or mark not in note.marks):
        note.marks += (mark,)
        if len(note.marks) > bar.cx.limits.marks:
            bar.cx.check("marks", len(note.marks), "marks on one note", element)


def _group(bar: Bar, element: Element, chord: Chord, note: Note, status: Status) -> None:
    cx = bar.cx
    family, names = GROUPS[element.tag]
    marks: list[Mark] = []
    accidentals: list[Mark] = []  # those that come before any ornament
    for child in listed(element):
        tag = child.tag
        if tag in SPANNERS:
            _spanner(bar, child, chord, note, status)
        elif tag in names:
            if mark := _mark(bar, child, "fingering" if tag == "fingering" else family, status):
                marks.append(_with(mark, accidentals) if accidentals else mark)
                accidentals = []
        elif tag == "tremolo":
            _tremolo(bar, child, chord, note, status)
        elif tag != "accidental-mark" or family != "ornament":
            cx.unsupported(child)
        elif (mark := read_mark(cx, child)) and marks:
            cx.check("marks", len(marks[-1].children) + 1, "marks on one note", child)
            marks[-1] = _with(marks[-1], [mark])
        elif mark:
            accidentals.append(mark)
    for mark in marks if "visible" in status else marks + accidentals:
        _add(bar, note, mark, element)


def _mark(bar: Bar, element: Element, family: str, status: Status) -> Mark | None:
    """None for a mark that is neither printed nor played."""
    shown = "visible" not in status and bar.cx.format(element).visible
    if not (shown or family == "dynamics" or element.tag in PLAYED_MARKS):
        return None
    mark = mark_tree(bar.cx, element, family)
    if mark and mark.name == "bend":
        mark = with_release_in_ticks(bar, element, mark)
    return mark._replace(format=mark.format._replace(**status)) if mark and status else mark


def _with(ornament: Mark, accidentals: list[Mark]) -> Mark:
    return ornament._replace(children=(*ornament.children, *accidentals))


def _tremolo(bar: Bar, element: Element, chord: Chord, note: Note, status: Status) -> None:
    cx = bar.cx
    kind = cx.choice(element, ("single", "start", "stop", "unmeasured"), "type") or "single"
    strokes = cx.integer(element, 0, MOST_STROKES) if cx.text(element) else 3
    if kind == "unmeasured":
        strokes = 0
    stated = cx.format(element)._replace(**status) if status else cx.format(element)
    if strokes is not None and stated.visible:
        chord.tremolo = chord.tremolo or Tremolo(kind, strokes, stated)
    elif strokes is not None:
        keep_unprinted(bar, element, note, Mark("tremolo", kind, str(strokes), stated))


def _dynamics(bar: Bar, element: Element, chord: Chord, note: Note, status: Status) -> None:
    mark = _mark(bar, element, "dynamics", status)
    if mark and not mark.format.visible:
        bar.measure.sounds.append(Sound(chord.onset, note.staff, marks=(mark,)))
    elif mark and mark.children:
        if mark.format.default_x is not None:
            mark = mark._replace(format=mark.format._replace(from_note=True))
        direction = Direction(chord.onset, note.staff, (mark,), mark.format.placement)
        bar.measure.directions.append(direction)


def _spanner(bar: Bar, element: Element, chord: Chord, note: Note, status: Status) -> None:
    draft, tag = bar.draft, element.tag
    key = (tag, attributes_of(element))
    style = draft.sign_styles.get(key)
    if style is None:
        style = draft.sign_styles[key] = _sign_style(bar.cx, element)
    kind, number, stated, bezier, played = style
    end = NoteEnd(chord, note, stated._replace(**status) if status else stated, bezier)
    if tag == "tied":
        draft.stated.add("tied")
        if kind and not chord.rest:
            draft.ties.append(NoteSign("tie", kind, number, end, line_of(element)))
    elif kind and (kind != "continue" or tag == "slur"):
        text = bar.cx.text(element) if element.text else ""
        draft.note_signs.append(NoteSign(tag, kind, number, end, line_of(element), text, played))


def _sign_style(cx: Context, element: Element) -> SignStyle:
    kind = cx.choice(element, TYPES if element.tag == "tied" else TYPES[:3], "type")
    if kind is None:
        cx.invalid(element, "type")
    stated, others = cx.split(element)
    played = tuple(item for item in others if item[0] in PLAYED)
    return SignStyle(kind, cx.text(element, "number") or "1", stated, _bezier(cx, element), played)


def _bezier(cx: Context, element: Element) -> tuple[float, float] | None:
    for across, up, offset in BEZIERS:
        x, y = cx.tenths(element, across), cx.tenths(element, up)
        if x is None and element.get(offset) is not None:
            return None  # a distance in divisions, which MusicXML has given up: we draw our curve
        if x is not None or y is not None:
            return x or 0.0, y or 0.0
    return None


def _tuplet(bar: Bar, element: Element, chord: Chord, shown: bool) -> None:
    draft, key = bar.draft, (spelled(element), shown)
    style = draft.tuplet_styles.get(key)
    if style is None:
        draft.stated.add("tuplet")
        if (style := _tuplet_style(bar.cx, element, shown)) is None:
            return
        draft.tuplet_styles[key] = style
    signs = draft.tuplet_signs.setdefault(chord, [])
    for other in signs:  # some exporters repeat the sign on every note of a chord
        if other.start == style.start and other.number == style.number:
            return
    if len(signs) >= bar.cx.limits.marks:
        bar.cx.check("marks", len(signs) + 1, "marks on one note", element)
    signs.append(TupletSign._make((*style[:-1], line_of(element))))


def _tuplet_style(cx: Context, element: Element, shown: bool) -> TupletSign | None:
    kind = cx.choice(element, ("start", "stop"), "type")
    if kind is None:
        return None
    stated = cx.format(element)
    number = cx.text(element, "number") or "1"
    if kind == "stop":
        return TupletSign(False, number, stated)
    found = cx.children(element, ("tuplet-actual", "tuplet-normal"))
    if found:
        stated = _with_figure(stated, cx.format(element.find("*/tuplet-number")))
    return TupletSign(
        True,
        number,
        stated if shown else stated._replace(visible=False),
        cx.flag(element, "bracket"),
        cx.choice(element, SHOWN, "show-number") or "actual",
        cx.choice(element, SHOWN, "show-type") or "none",
        _portion(cx, found.get("tuplet-actual")),
        _portion(cx, found.get("tuplet-normal")),
    )


def _with_figure(stated: Format, figure: Format) -> Format:
    merged = stated._replace(font=figure.font, color=stated.color or figure.color)
    return stated if merged == stated else merged


def _portion(cx: Context, element: Element | None) -> dict[str, Any] | None:
    if element is None:
        return None
    found = cx.children(element, ("tuplet-number", "tuplet-type", "tuplet-dot"))
    fields = {}
    if number := cx.integer(found.get("tuplet-number"), 0, 9999):
        fields["number"] = number
    if name := cx.choice(found.get("tuplet-type"), NOTE_TYPES):
        fields["type"], fields["dots"] = NOTE_TYPES[name], len(element.findall("tuplet-dot"))
        cx.check("dots", fields["dots"], "dots on a note", element)
    return fields
