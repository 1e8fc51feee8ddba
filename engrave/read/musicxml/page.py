"""The layout that a file asks for: `defaults`, `print` and `credit`."""

from __future__ import annotations

from typing import Final

from engrave.read.musicxml.draft import Bar, Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.texts import display_text, texts
from engrave.read.tree import Element
from engrave.score.attributes import StaffDetails
from engrave.score.formatting import Format
from engrave.score.page import (
    Credit,
    Defaults,
    LyricFont,
    Margins,
    MeasureNumbering,
    PageLayout,
    Print,
    SystemLayout,
)
from engrave.score.score import Part

MARGINS: Final = ("left-margin", "right-margin", "top-margin", "bottom-margin")
NUMBER_SYSTEMS: Final = ("only-top", "only-bottom", "also-top", "also-bottom", "none")
# Staves from 0.4 mm to 40 cm high.
MILLIMETRES_PER_TENTH: Final = (0.01, 10.0)
SMALLEST_PAGE: Final = 40.0  # tenths: one staff


def read_scaling(cx: Context, element: Element | None) -> float | None:
    """Millimetres per tenth."""
    if element is None:
        return None
    found = cx.children(element, ("millimeters", "tenths"))
    millimetres, tenths = cx.size(found.get("millimeters")), cx.size(found.get("tenths"))
    low, high = MILLIMETRES_PER_TENTH
    if millimetres and tenths and low <= millimetres / tenths <= high:
        return millimetres / tenths
    cx.invalid(element)
    return None


def read_defaults(cx: Context, element: Element, defaults: Defaults) -> None:
    for child in element:
        tag = child.tag
        if tag == "page-layout":
            defaults.page = _page_layout(cx, child)
        elif tag == "system-layout":
            defaults.system = _system_layout(cx, child)
        elif tag == "staff-layout":
            staff, distance = _staff_layout(cx, child)
            if distance is not None:
                defaults.staff_distances[staff] = distance
        elif tag == "appearance":
            _appearance(cx, child, defaults)
        elif tag in ("music-font", "word-font"):
            setattr(defaults, tag.replace("-", "_"), cx.format(child).font)
        elif tag == "lyric-font":
            number, name = cx.text(child, "number"), cx.text(child, "name")
            cx.check("verses", len(defaults.lyric_fonts) + 1, "lyric fonts", child)
            defaults.lyric_fonts += (LyricFont(cx.format(child).font, number, name),)
        elif tag == "lyric-language":
            if lang := cx.format(child).lang:
                cx.lyric_languages[cx.text(child, "number") or cx.text(child, "name")] = lang
        elif tag == "concert-score":
            defaults.concert_score = True
        elif tag != "scaling":
            cx.unsupported(child)


def _appearance(cx: Context, element: Element, defaults: Defaults) -> None:
    for child in element:
        tag, kind = child.tag, cx.text(child, "type")
        if tag == "line-width":
            if width := cx.number(child, 0, 100):
                defaults.line_widths[kind] = width
        elif tag == "note-size":
            if size := cx.number(child, 10, 1000):
                defaults.note_sizes[kind] = size / 100
        elif tag == "distance":
            if distance := cx.number(child, 0, 1000):
                defaults.distances[kind] = distance
        elif tag == "glyph":
            defaults.glyphs[kind] = cx.text(child)
        else:
            cx.unsupported(child)


def _page_layout(cx: Context, element: Element) -> PageLayout:
    found = cx.children(element, ("page-width", "page-height", "page-margins"))
    width, height = (
        cx.number(found.get(tag), SMALLEST_PAGE, cx.limits.position)
        for tag in ("page-width", "page-height")
    )
    sides: dict[str, Margins] = {}
    for child in element.iterchildren("page-margins"):
        stated = map(cx.children(child, MARGINS).get, MARGINS)
        lengths = [length for length in map(cx.tenths, stated) if length is not None]
        if len(lengths) == len(MARGINS):
            sides[cx.choice(child, ("odd", "even", "both"), "type") or "both"] = Margins(*lengths)
        else:
            cx.invalid(child)
    both = sides.get("both")
    return PageLayout(width, height, sides.get("odd", both), sides.get("even", both))


def _system_layout(cx: Context, element: Element) -> SystemLayout:
    known = ("system-margins", "system-distance", "top-system-distance", "system-dividers")
    found = cx.children(element, known)
    if "system-margins" in found:
        found |= cx.children(found["system-margins"], MARGINS[:2])
    if "system-dividers" in found:
        found |= cx.children(found["system-dividers"], ("left-divider", "right-divider"))

    def divider(tag: str) -> Format | None:
        return cx.format(found[tag]) if tag in found else None

    left, right, distance, top = (cx.tenths(found.get(tag)) for tag in MARGINS[:2] + known[1:3])
    return SystemLayout(
        left, right, distance, top, divider("left-divider"), divider("right-divider")
    )


def _staff_layout(cx: Context, element: Element) -> tuple[int | None, float | None]:
    number = cx.integer(element, 1, cx.limits.staves, "number")
    distance = cx.tenths(cx.children(element, ("staff-distance",)).get("staff-distance"))
    return number and number - 1, distance


def read_print(bar: Bar, element: Element) -> None:
    cx = bar.cx
    stated = bar.measure.print = bar.measure.print or Print()
    for attribute in ("new-system", "new-page"):
        if (flag := cx.flag(element, attribute)) is not None:
            setattr(stated, attribute.replace("-", "_"), flag)
    if blank_pages := cx.count(element, 0, "pages", "blank-page"):
        stated.blank_pages = blank_pages
        bar.draft.blank_pages += blank_pages
        cx.check("pages", bar.draft.blank_pages, "blank pages", element)
    stated.page_number = cx.text(element, "page-number") or stated.page_number
    if spacing := cx.size(element, "staff-spacing"):
        bar.draft.staff_spacings.append((stated, spacing))
    for child in element:
        _print_child(cx, child, stated)


def _print_child(cx: Context, child: Element, stated: Print) -> None:
    tag = child.tag
    if tag == "page-layout":
        stated.page = _page_layout(cx, child)
    elif tag == "system-layout":
        stated.system = _system_layout(cx, child)
    elif tag == "staff-layout":
        staff, distance = _staff_layout(cx, child)
        if distance is not None:
            stated.staff_distances[staff or 0] = distance
    elif tag == "measure-layout":
        found = cx.children(child, ("measure-distance",))
        stated.measure_distance = cx.tenths(found.get("measure-distance"))
    elif tag == "measure-numbering":
        stated.numbering = _numbering(cx, child)
    elif tag == "part-name-display":
        stated.name = display_text(cx, child)
    elif tag == "part-abbreviation-display":
        stated.abbreviation = display_text(cx, child)
    else:
        cx.unsupported(child)


def _numbering(cx: Context, element: Element) -> MeasureNumbering | None:
    value = cx.choice(element, ("none", "measure", "system"))
    if value is None:
        return None
    return MeasureNumbering(
        value,
        (cx.integer(element, 1, cx.limits.staves, "staff") or 1) - 1,
        cx.choice(element, NUMBER_SYSTEMS, "system"),
        bool(cx.flag(element, "multiple-rest-always")),
        bool(cx.flag(element, "multiple-rest-range")),
        cx.format(element),
    )


def settle_staves(draft: Draft) -> None:
    """Keep what names a staff within the part, now that its number of staves is known."""
    part = draft.part
    last = part.staves - 1
    for spaced, spacing in draft.staff_spacings:
        for staff in range(1, part.staves):
            spaced.staff_distances.setdefault(staff, spacing)
    for stated in (measure.print for measure in part.measures if measure.print):
        stated.staff_distances = {n: d for n, d in stated.staff_distances.items() if n <= last}
        if stated.numbering and stated.numbering.staff > last:
            stated.numbering = stated.numbering._replace(staff=last)
    _drop_restated_details(part)
    top, bottom = part.symbol.top_staff, part.symbol.bottom_staff
    part.symbol = part.symbol._replace(
        top_staff=min(top, last), bottom_staff=bottom and min(bottom, last)
    )


def _drop_restated_details(part: Part) -> None:
    """Some exporters repeat a staff's lines, size and capo in every bar."""
    in_force: dict[int, StaffDetails] = {}
    for measure in (measure for measure in part.measures if measure.changes):
        changes, measure.changes = measure.changes, []
        for change in changes:
            if isinstance(change.value, StaffDetails):
                if in_force.get(change.staff) == change.value:
                    continue
                in_force[change.staff] = change.value
            measure.changes.append(change)


def read_credit(cx: Context, element: Element) -> list[Credit]:
    cx.children(element, ("credit-type", "credit-words", "credit-symbol", "credit-image"))
    page = cx.count(element, 1, "pages", "page") or 1
    types = tuple(map(cx.text, element.iterchildren("credit-type")))
    images = filter(None, map(cx.image, element.iterchildren("credit-image")))
    words = texts(cx, element.iterchildren("credit-words", "credit-symbol"))
    return [Credit(page, types, image) for image in images] + [
        Credit(page, types, text) for text in words
    ]
