"""MusiXML, an older format that is unrelated to MusicXML: threads of music, and views of them."""

from __future__ import annotations

from engrave.diagnostics import Log, ReadError
from engrave.read.infer.bars import align_bars, number_notes, open_staves
from engrave.read.infer.beams import infer_beams
from engrave.read.limits import Limits
from engrave.read.musixml.section import Seat, add_section
from engrave.read.musixml.silences import fill_silences
from engrave.read.musixml.view import Section, choose_extract, sections
from engrave.read.musixml.work import Work
from engrave.read.tree import Element
from engrave.score.accidentals import add_accidentals
from engrave.score.attributes import StaffDetails
from engrave.score.score import Part, PartGroup, Score


def read_musixml(
    root: Element, log: Log, limits: Limits, extract: str | None = None, lang: str | None = None
) -> Score:
    """`extract` is the `extractId` of a view, the first by default; `lang` is a language tag."""
    work = Work(root, log, limits, lang)
    view = choose_extract(work, extract)
    shown = sections(work, view)
    score = Score([])
    _name(work, view, score)
    seats = _seat(work, max(shown, key=lambda section: len(section.staves)), score)
    for section in shown:
        add_section(work, section, seats)
    if not score.parts[0].measures:
        raise ReadError("the work has no chords")
    for part in score.parts:
        fill_silences(work, part)
    align_bars(score.parts)
    number_notes(score.parts)
    beamed = root.find(".//thread/beam") is not None
    for part in score.parts:
        open_staves(part)
        add_accidentals(part)
        if not beamed:
            infer_beams(part)
    return score


def _name(work: Work, view: Element | None, score: Score) -> None:
    """The work's own text is its title; a view's is the title of what is printed."""
    titles, authors = [], []
    for owner in (work.root, view):
        bibdata = None if owner is None else owner.find("bibdata")
        titles.append(" ".join(work.texts(bibdata)))
        if bibdata is not None:
            authors += [work.checked(bibdata.get("author")), *work.texts(bibdata.find("author"))]
    score.work_title = titles[0]
    score.movement_title = "" if titles[1] == titles[0] else titles[1]
    score.creators = tuple(("composer", author) for author in authors if author)[-1:]


def _seat(work: Work, widest: Section, score: Score) -> list[Seat]:
    """Staves under a brace are one part, as a keyboard's are in MusicXML; any other is its own."""
    work.limits.check("parts", max(len(widest.staves), len(widest.brackets)), "staves or brackets")
    braces = [each for each in widest.brackets if each.symbol == "brace"]
    joined = {staff for brace in braces for staff in range(brace.first + 1, brace.last + 1)}
    seats: list[Seat] = []
    for place in range(len(widest.staves)):
        if place in joined:
            score.parts[-1].staves += 1
        else:
            name = widest.staves[place].id
            taken = not name or any(part.id == name for part in score.parts)
            score.parts.append(Part(f"P{len(score.parts) + 1}" if taken else name))
        part = score.parts[-1]
        work.limits.check("staves", part.staves, "staves under a brace")
        seats.append(Seat(part, part.staves - 1, {StaffDetails: StaffDetails()}))
    for first, last, symbol in widest.brackets:
        if symbol != "brace" or seats[first].part.staves == 1:
            ends = (score.parts.index(seats[staff].part) for staff in (first, last))
            score.groups.append(PartGroup(next(ends), next(ends), symbol, "yes"))
    return seats
