"""The view that an extract asks for: which threads stand on which staves, section by section."""

from __future__ import annotations

from collections.abc import Iterator

from engrave.diagnostics import OptionError, ReadError
from engrave.read.musixml.work import When, Work
from engrave.read.tree import Element
from engrave.records import NamedTuple


class Strand(NamedTuple):
    """A thread on a staff."""

    thread: Element
    voice: int | None = None
    stem: str | None = None


class Staff(NamedTuple):
    strands: list[Strand]
    cons: tuple[Element, ...] = ()
    lines: int = 5
    start: When = (0, 0)
    id: str = ""


class Bracket(NamedTuple):
    first: int  # staves
    last: int
    symbol: str


class Section(NamedTuple):
    """One movement as one paragraph shows it."""

    movement: Element
    staves: list[Staff]
    brackets: tuple[Bracket, ...] = ()
    breaks: tuple[Element, ...] = ()
    heading: str = ""


def choose_extract(work: Work, name: str | None) -> Element | None:
    extracts = work.root.findall("filter/extract")
    names = [each.get("extractId") or each.get("id") or "" for each in extracts]
    if name is None:
        return next(iter(extracts), None)
    if name not in names:
        known = ", ".join(repr(each[:40]) for each in names[:20]) or "none"
        raise OptionError(f"extract: the work has no extract {name!r}; it has {known}")
    return extracts[names.index(name)]


def sections(work: Work, extract: Element | None) -> list[Section]:
    """With no extract every staff is shown, and with no staff every thread."""
    if extract is not None:
        paragraphs = extract.iterchildren("paragraph")
        found = [section for paragraph in paragraphs for section in _paragraph(work, paragraph)]
    elif staves := [_staff(work, staff) for staff in work.root.iterfind("filter/staff")]:
        found = list(_by_movement(work, staves))
    else:
        found = [
            Section(movement, [Staff([Strand(each)]) for each in movement.iterchildren("thread")])
            for movement in work.root.iterfind("body/workSeg")
        ]
    if not any(section.staves for section in found):
        raise ReadError("the work has no staff that shows a thread")
    return found


def _paragraph(work: Work, paragraph: Element) -> Iterator[Section]:
    work.choice(paragraph, "type", ("score",))
    places = {each: place for place, each in enumerate(paragraph.iterchildren("stRef"))}
    staves = [_staff(work, work.required(each, "src")) for each in places]
    brackets = []
    for bracket in paragraph.iterchildren("bracket"):
        ends = [places.get(work.required(bracket, end), -1) for end in ("start", "end")]
        if min(ends) < 0:
            raise work.error(bracket, "joins a <stRef> of another paragraph")
        symbol = work.choice(bracket, "type", ("bracket", "brace")) or "bracket"
        brackets.append(Bracket(min(ends), max(ends), symbol))
    heading = " ".join(work.texts(paragraph.find("bibdata")))
    breaks = tuple(paragraph.iterchildren("break"))
    for section in _by_movement(work, staves):
        yield section._replace(brackets=tuple(brackets), breaks=breaks, heading=heading)
        heading, breaks = "", ()


def _by_movement(work: Work, staves: list[Staff]) -> Iterator[Section]:
    """Each movement counts its own bars, so a staff that runs through several is cut."""
    work.limits.check("parts", len(staves), "staves")
    shown: dict[Element | None, dict[int, list[Strand]]] = {}
    for place, staff in enumerate(staves):
        for strand in staff.strands:
            shown.setdefault(strand.thread.getparent(), {}).setdefault(place, []).append(strand)
    for movement in work.root.iterfind("body/workSeg"):
        work.count(1)
        if own := shown.get(movement):
            work.count(len(staves))
            cut = [staff._replace(strands=own.get(i, [])) for i, staff in enumerate(staves)]
            yield Section(movement, cut)


def _staff(work: Work, staff: Element) -> Staff:
    work.count(len(staff))
    strands = []
    for each in staff.iterchildren("thRef"):
        stem = work.choice(each, "stem", ("auto", "up", "down"))
        voice = work.integer(each, "voice", 0, 99)
        strands.append(Strand(work.required(each, "src"), voice, None if stem == "auto" else stem))
    lines = work.integer(staff, "lines", 0)
    work.limits.check("staff_lines", lines or 0, "lines in a staff")
    cons = tuple(staff.iterchildren("conRef"))
    start = work.when(staff, "start") or (0, 0)
    return Staff(strands, cons, 5 if lines is None else lines, start, staff.get("id", ""))
