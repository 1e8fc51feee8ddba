"""All that comes before the music: titles, defaults, credits and the list of parts."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.attributes import GROUP_SYMBOLS
from engrave.read.musicxml.dialects.choice import dialect_of
from engrave.read.musicxml.dialects.dialect import Dialect
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.page import read_credit, read_defaults, read_scaling
from engrave.read.musicxml.sound import read_instruments
from engrave.read.musicxml.texts import display_text, text_of
from engrave.read.tree import Element
from engrave.records import dataclass, field
from engrave.score.formatting import Text
from engrave.score.score import Part, PartGroup, Score

NAMES: Final = ("name", "name-display", "abbreviation", "abbreviation-display")
SCORE_PART: Final = (
    *(f"part-{name}" for name in NAMES),
    "identification", "score-instrument", "midi-device", "midi-instrument",
)  # fmt: skip
UNNAMED: Final = "MusicXML Part"  # Finale's placeholder, which other programs pass on
PART_GROUP: Final = tuple(f"group-{name}" for name in (*NAMES, "symbol", "barline", "time"))


@dataclass(slots=True)
class Header:
    dialect: Dialect
    score: Score = field(default_factory=lambda: Score([]))  # with the parts as listed
    supports: dict[str, bool] = field(default_factory=dict)  # by element


def read_header(cx: Context, root: Element) -> Header:
    software = [cx.text(name) for name in root.iterfind("identification/encoding/software")]
    header = Header(dialect_of(software))
    score = header.score
    scaling = score.defaults.millimetres_per_tenth = read_scaling(cx, root.find("defaults/scaling"))
    if scaling:
        header.dialect.scale(scaling)
    cx.use(header.dialect)
    for child in root:
        if child.tag in ("part", "measure"):
            break
        read_header_element(cx, child, header)
    header.dialect.mend_header(score)
    cx.use(header.dialect)  # afresh: it now knows the page
    return header


def read_header_element(cx: Context, element: Element, header: Header) -> None:
    score, tag = header.score, element.tag
    if tag == "work":
        score.work_title = cx.text(element.find(".//work-title"))
        score.work_number = cx.text(element.find(".//work-number"))
        cx.children(element, ("work-title", "work-number", "work"))
    elif tag in ("movement-title", "movement-number"):
        setattr(score, tag.replace("-", "_"), cx.text(element))
    elif tag == "identification":
        _identification(cx, element, header)
    elif tag == "defaults":
        read_defaults(cx, element, score.defaults)
    elif tag == "credit":
        score.credits += read_credit(cx, element)
    elif tag == "part-list" and not score.parts:
        _part_list(cx, element, score)
    else:
        cx.unsupported(element)


def _identification(cx: Context, element: Element, header: Header) -> None:
    creators = ((cx.text(e, "type"), cx.text(e)) for e in element.iterchildren("creator"))
    header.score.creators = tuple(creator for creator in creators if creator[1])
    header.score.rights = tuple(filter(None, map(cx.text, element.iterchildren("rights"))))
    for supports in element.iterfind("encoding/supports"):
        if supports.get("attribute") is None and (flag := cx.flag(supports, "type")) is not None:
            header.supports[cx.text(supports, "element")] = flag


def _part_list(cx: Context, element: Element, score: Score) -> None:
    parts, groups = score.parts, score.groups
    started: dict[str, int] = {}  # the place in `groups` of each open number

    def close(number: str) -> None:
        place = started.pop(number)
        groups[place] = groups[place]._replace(last=len(parts) - 1)

    for child in element:
        if child.tag == "score-part":
            parts.append(_part(cx, child))
            cx.check("parts", len(parts), "parts", child)
        elif child.tag == "part-group":
            number = cx.text(child, "number") or "1"
            kind = cx.choice(child, ("start", "stop"), "type")
            if number in started:
                close(number)
            if kind == "start":
                started[number] = len(groups)
                groups.append(_group(cx, child, len(parts)))
                cx.check("parts", len(groups), "groups of parts", child)
        else:
            cx.unsupported(child)
    for number in list(started):
        close(number)
    groups[:] = dict.fromkeys(groups)  # one stated twice is drawn once


def _part(cx: Context, element: Element) -> Part:
    found = cx.children(element, SCORE_PART)
    name, abbreviation = _name(cx, found, "part-name"), _name(cx, found, "part-abbreviation")
    plain = cx.text(found.get("part-name")) or "".join(r.text for r in name if not r.symbol)
    if plain == UNNAMED and "part-name-display" not in found:
        name = ()
    part = Part(cx.text(element, "id"), " ".join(plain.split()), name, abbreviation)
    part.instruments = read_instruments(cx, element)
    return part


def _name(cx: Context, found: dict[str, Element], tag: str) -> Text:
    """The display element wins over the plain one."""
    display, plain = found.get(f"{tag}-display"), found.get(tag)
    if display is None:
        return () if plain is None else text_of(cx, [plain])
    if len(display) or plain is None or not cx.format(display).visible:
        return display_text(cx, display)
    return text_of(cx, [plain])


def _group(cx: Context, element: Element, first: int) -> PartGroup:
    found = cx.children(element, PART_GROUP)
    return PartGroup(
        first,
        first,
        cx.choice(found.get("group-symbol"), GROUP_SYMBOLS) or "none",
        cx.choice(found.get("group-barline"), ("yes", "no", "Mensurstrich")),
        _name(cx, found, "group-name"),
        _name(cx, found, "group-abbreviation"),
        "group-time" in found,
        cx.format(found.get("group-symbol")),
    )
