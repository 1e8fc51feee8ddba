"""The one table of options, which Python, the command line and the plug-ins all read."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Final, Literal, TypedDict, TypeVar

from engrave.diagnostics import OptionError
from engrave.options import arranging, values
from engrave.read.limits import Limits
from engrave.records import NamedTuple

_Value = TypeVar("_Value")
Length = float | str  # a bare number is in millimetres


class Options(TypedDict, total=False):
    """The keyword arguments of `render`. None is the same as leaving one out."""

    layout: Literal["auto", "encoded", "reflow"] | str | None
    measures: str | int | range | tuple[int | str, int | str] | None
    parts: str | int | Iterable[str | int] | None
    pages: str | int | Iterable[int] | None
    transpose: str | int | None
    concert_pitch: bool | None
    multi_rests: bool | None
    hide: str | Iterable[str] | None
    highlight: str | int | range | Iterable[str | int] | None
    highlight_color: str | None
    page_size: str | tuple[Length, Length] | None
    margins: Length | Sequence[Length] | None
    staff_size: Length | None
    width: Length | None
    spacing: float | None
    bars_per_system: int | None
    fit_pages: int | None
    style: Mapping[str, float] | str | os.PathLike[str] | None
    incipit: bool | None
    crop: bool | None
    padding: Length | None
    title: bool | None
    hide_empty_staves: bool | None
    ink: str | None
    background: str | None
    music_font: str | os.PathLike[str] | None
    text_font: str | os.PathLike[str] | None
    fonts: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] | None
    play: bool | None
    tune: str | int | None
    extract: str | None
    lang: str | None
    limits: Limits | None


class Choices(NamedTuple):
    """Options that have been checked, as far as can be done without the score."""

    layout: Literal["auto", "encoded", "reflow"] = "auto"
    measures: str | None = None
    parts: str | tuple[str | int, ...] | None = None
    pages: tuple[values.PageRange, ...] | None = None
    transpose: str | None = None
    concert_pitch: bool | None = None
    multi_rests: bool | None = None
    hide: tuple[str, ...] = ()
    highlight: tuple[str, ...] = ()
    highlight_color: str | None = None
    page_size: tuple[float, float] | None = None
    margins: tuple[float, float, float, float] | None = None
    staff_size: float | None = None
    width: float | None = None
    spacing: float | None = None
    bars_per_system: int | None = None
    fit_pages: int | None = None
    style: tuple[tuple[str, float], ...] = ()
    incipit: bool = False
    crop: bool = False
    padding: float = 2.0
    title: bool = True
    hide_empty_staves: bool = False
    ink: str | None = None
    background: str | None = None
    music_font: str | None = None
    text_font: str | None = None
    fonts: tuple[str, ...] = ()
    play: bool = False
    tune: str | None = None
    extract: str | None = None
    lang: str | None = None
    limits: Limits = Limits()


class Option(NamedTuple):
    parse: Callable[[object], object]
    metavar: str | None  # None for a flag
    help: str


OPTIONS: Final = {
    "layout": Option(
        values.one_of("auto", "encoded", "reflow"),
        "MODE",
        "auto (default): the file's positions where they make sense; encoded: always;"
        " reflow: our own",
    ),
    "measures": Option(values.measures, "BARS", "printed bar numbers: 5, 5-12, 5- or -12"),
    "parts": Option(values.parts, "PARTS", "names, ids or positions from 1: Voice,Piano or 1,3"),
    "pages": Option(values.pages, "PAGES", "1, 2-4, 3- or 1,3-5"),
    "transpose": Option(arranging.transpose, "INTERVAL", "M2, -m3, P8; semitones; or to:Eb"),
    "concert_pitch": Option(values.flag, None, "show transposing parts as they sound"),
    "multi_rests": Option(values.flag, None, "gather bars in which all the parts rest"),
    "hide": Option(arranging.hide, "CLASSES", "signs to leave out: lyric,part-name,time, ..."),
    "highlight": Option(arranging.highlight, "PASSAGES", "5-6, 5.3-6.1 or Voice:5-6, with commas"),
    "highlight_color": Option(values.background, "COLOUR", "the tint behind those passages"),
    "page_size": Option(values.page_size, "SIZE", "a4, letter, a4-landscape, 210x297, 9x12in, ..."),
    "margins": Option(values.margins, "LENGTHS", "one, two or four lengths, in the order of CSS"),
    "staff_size": Option(values.length(1, 100), "LENGTH", "the height of a five-line staff"),
    "width": Option(
        values.length(values.NARROWEST, values.WIDEST),
        "LENGTH",
        "one continuous image this wide, with no page breaks",
    ),
    "spacing": Option(values.number(0.25, 4), "FACTOR", "on the natural room between notes"),
    "bars_per_system": Option(values.count, "N", "this many bars on each line"),
    "fit_pages": Option(values.count, "N", "this many pages, by spacing and then by staff size"),
    "style": Option(arranging.style, "STYLE", "a TOML file, or pairs such as stem_width=0.1"),
    "incipit": Option(values.flag, None, "only the first system, cropped, with no names or titles"),
    "crop": Option(values.flag, None, "cut each page down to its ink"),
    "padding": Option(values.length(0, 500), "LENGTH", "the space around cropped ink (default 2)"),
    "title": Option(
        values.flag, None, "titles, credits and page numbers (default: not in excerpts)"
    ),
    "hide_empty_staves": Option(values.flag, None, "leave out staves that rest for a whole system"),
    "ink": Option(values.ink, "COLOUR", "the colour of all that the score leaves black"),
    "background": Option(values.background, "COLOUR", "the paper's colour, or transparent"),
    "music_font": Option(
        values.text, "FONT", "Bravura, Leland, Petaluma, Finale Maestro or a SMuFL font's path"
    ),
    "text_font": Option(values.text, "FONT", "a family or a font's path, for the default text"),
    "fonts": Option(arranging.fonts, "FOLDERS", "where to find the score's own fonts, or system"),
    "play": Option(values.flag, None, "a player, in HTML and notebooks"),
    "tune": Option(values.label, "TUNE", "which tune of an ABC book: its X: number or title"),
    "extract": Option(values.text, "NAME", "which score or part of a MusiXML work to draw"),
    "lang": Option(values.text, "LANGUAGE", "which language of a MusiXML work's texts to draw"),
}


def check(options: Mapping[str, object]) -> Choices:
    """Raises an OptionError that says what would be valid."""
    checked: dict[str, Any] = {}
    for name, value in options.items():
        if name not in Choices._fields:
            raise unknown_option(name, Choices._fields)
        if value is not None:
            checked[name] = checked_value(name, value, _parser(name))
    if "width" in checked and "page_size" in checked:
        raise OptionError("width makes one image with no pages: give width or page_size, not both")
    if "fit_pages" in checked and ("width" in checked or checked.get("incipit")):
        raise OptionError("width and incipit make one image with no pages: leave out fit_pages")
    if "measures" in checked:  # a few bars need no title page
        checked.setdefault("title", False)
    if "credit" in checked.get("hide", ()):
        checked["title"] = False
    if "padding" in checked or checked.get("incipit"):
        checked.setdefault("crop", True)
    choices = Choices(**checked)
    _check_margins(choices)
    return choices


def checked_value(name: str, value: object, parse: Callable[[object], _Value]) -> _Value:
    try:
        return parse(value)
    except ValueError as error:
        raise OptionError(f"{name}: {value!r} is not valid: give {error}") from None


def unknown_option(name: str, names: Iterable[str]) -> OptionError:
    from difflib import get_close_matches

    valid = list(names)
    hint = "".join(f" (did you mean {near}?)" for near in get_close_matches(name, valid, 1))
    return OptionError(f"there is no option {name!r}{hint}: the options are {', '.join(valid)}")


def _parser(name: str) -> Callable[[object], object]:
    return _limits if name == "limits" else OPTIONS[name].parse


def _limits(value: object) -> Limits:
    if not isinstance(value, Limits):
        raise ValueError("an engrave.Limits")
    return value


def _check_margins(choices: Choices) -> None:
    left, right, top, bottom = choices.margins or (0, 0, 0, 0)
    width, height = choices.page_size or (choices.width, None)
    for side, taken in ((width, left + right), (height, top + bottom)):
        if side is not None and side - taken < values.NARROWEST:
            raise OptionError(
                f"margins of {taken:g} mm leave no room in {side:g} mm:"
                f" keep at least {values.NARROWEST:g} mm for the music"
            )
