"""A score with its options: pages that are laid out on demand, and its sound."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from engrave.arrange import Arrangement, arrange
from engrave.diagnostics import Log, OptionError, ScoreWarning
from engrave.display.sheet import Sheet
from engrave.formats import FORMATS, Output, Target, output_for, path_of, write_to
from engrave.layout.settings import Settings
from engrave.lazy import Lazy
from engrave.options import Choices
from engrave.page import Page
from engrave.records import replace
from engrave.score.score import Score
from engrave.write import files

if TYPE_CHECKING:
    from engrave.web.layouts import Engraving, Heard


class SoundingNote(NamedTuple):
    """One row of the time map. `id` and `page` are None for a note that is not drawn."""

    start: float  # seconds
    end: float
    id: str | None  # of its notehead in the SVG
    page: int | None
    part: str
    bar: str
    pitch: int  # the MIDI key that sounds


class Document:
    """Made by `engrave.render`. Safe to use from many threads."""

    def __init__(self, score: Score, choices: Choices, player: str = "") -> None:
        self.score = score
        self._choices = choices
        self._layout_log, self._playback_log = Log(), Log()
        asked = _shared(choices, Arrangement._fields)
        self._asked = Arrangement(**asked, player=player, on_stand=bool(player))
        shown = arrange(score, self._asked, self._layout_log)
        settings = Settings(**_shared(choices, Settings._fields), page_turns=bool(player))
        self._start = partial(_pages, shown, settings, choices, self._layout_log)
        pages = Lazy(self._start)
        self.pages: Sequence[Page] = pages
        if choices.pages:  # a page that does not exist is refused at once, like any bad option
            next((page for page in pages if page.number >= _last_named(choices)), None)

    @property
    def title(self) -> str:
        return self.score.title

    @property
    def warnings(self) -> tuple[ScoreWarning, ...]:
        """What was repaired or left out. To know, it lays out all the document's pages."""
        len(self.pages)
        return self.warnings_so_far

    @property
    def warnings_so_far(self) -> tuple[ScoreWarning, ...]:
        """Those of reading, and of whatever has been laid out or played."""
        logged = self._layout_log.warnings + self._playback_log.warnings
        return tuple(dict.fromkeys(self.score.warnings + logged))

    def save(
        self,
        path: Target,
        format: str | None = None,
        *,
        png_width: int | None = None,
        dpi: float | None = None,
        delta: bool = False,
    ) -> list[Path]:
        """The suffix picks the format. Several SVG, PNG or EPS pages are numbered: song-1.svg.

        An open binary file takes one such page, or a format that holds them all.
        """
        output = output_for(format, path_of(path), png_width, dpi, delta)
        several = FORMATS[output.format].paged and self.pages[1:2]
        if isinstance(path, str | os.PathLike):
            target = Path(path)
            if not several:
                return files.save(files.named(target, self.encoded(output)))
            # One page's bytes at a time: a long score's would be a tenth of all the memory used.
            return files.save(
                (files.page_path(target, page.number), page.encoded(output)) for page in self.pages
            )
        if several:
            raise OptionError(
                f"an open file takes one page of {output.format}, and there are several:"
                " choose with pages, or join them with width"
            )
        write_to(path, *self.encoded(output).values())
        return []

    def encoded(self, output: Output, keep_pages: bool = True) -> dict[int, bytes]:
        """The bytes of each file by page number; under 1 where one file holds all."""
        pages = self.pages if keep_pages or self._choices.pages else self._start()
        if FORMATS[output.format].paged:
            return {page.number: page.encoded(output) for page in pages}
        data: str | bytes
        match output.format:
            case "pdf":
                data = self._pdf(pages)
            case "ps":
                data = self.ps()
            case "html":
                data = self.html()
            case "midi":
                data = self.midi()
            case "midixml":
                data = self.midixml(delta=output.delta)
            case _:
                data = self.time_map_json()
        return {1: data.encode() if isinstance(data, str) else data}

    def pdf(self) -> bytes:
        return self._pdf(self.pages)

    def _pdf(self, pages: Iterable[Page]) -> bytes:
        from engrave.write.pdf import pdf

        author = ", ".join(name for kind, name in self.score.creators if kind == "composer")
        sheets = (page.sheet for page in pages)
        return pdf(sheets, author=author, max_pixels=self._choices.limits.image_pixels)

    def ps(self) -> bytes:
        from engrave.write.postscript import postscript

        sheets = [page.sheet for page in self.pages]
        return postscript(sheets, max_pixels=self._choices.limits.image_pixels)

    def html(self) -> str:
        """A self-contained, responsive web page."""
        from engrave.web.documents import web_page

        return web_page(self.for_the_web())

    def for_the_web(self) -> Engraving:
        """For the plug-ins, which lay the score out again for narrow screens, and play it."""
        from engrave.web.layouts import Engraving

        def again(choices: Choices) -> Sequence[Page]:
            return Document(self.score, choices, self._asked.player).pages

        def played() -> Heard:
            from engrave.playback import heard

            log = self._playback_log
            return heard(arrange(self.score, self._asked.heard(), log), log)

        return Engraving(self.pages, self._choices, again, played)

    def midi(self) -> bytes:
        """A format 1 Standard MIDI File. Nothing is laid out for it."""
        from engrave.playback import midi_file

        return midi_file(self._played("pages"), self._playback_log)

    def midixml(self, *, delta: bool = False) -> str:
        from engrave.playback import midi_xml

        return midi_xml(self._played("pages"), self._playback_log, delta=delta)

    def time_map(self) -> list[SoundingNote]:
        """Each sounding note in order of time, with repeats unrolled."""
        from engrave.playback import timed_notes
        from engrave.write.svg import draw

        notes = timed_notes(self._played(), self._playback_log)
        places: dict[int, tuple[str | None, int | None]] = {}
        for page in self.pages:
            drawn = draw(page.sheet)
            places |= {serial: (drawn.note_id(serial), page.number) for serial in drawn.notes}
        return [
            SoundingNote(n.start, n.end, *places.get(n.serial, (None, None)), n.part, n.bar, n.key)
            for n in notes
        ]

    def time_map_json(self) -> str:
        """The time map as an array of objects, one to a line."""
        import json

        rounded = (
            n._replace(start=round(n.start, 6), end=round(n.end, 6)) for n in self.time_map()
        )
        return "[\n" + ",\n".join(json.dumps(note._asdict()) for note in rounded) + "\n]\n"

    def _played(self, *also_refused: str) -> Score:
        for name in ("incipit", *also_refused):
            if getattr(self._choices, name):
                raise OptionError(f"playback knows no pages: give measures in place of {name}")
        return arrange(self.score, self._asked.heard(), self._playback_log)

    def _repr_html_(self) -> str:
        from engrave.web.documents import notebook_output

        return notebook_output(self.for_the_web())

    def _repr_svg_(self) -> str:
        from engrave.web.documents import trimmed

        return trimmed(self.for_the_web()).pages[0]._repr_svg_()

    def __repr__(self) -> str:
        return f"<Document {self.title!r}>"


def _shared(choices: Choices, names: tuple[str, ...]) -> dict[str, Any]:
    """Each stage takes the options that it knows by name."""
    return {name: getattr(choices, name) for name in names if name in Choices._fields}


def _pages(score: Score, settings: Settings, choices: Choices, log: Log) -> Iterator[Page]:
    """The chosen pages, cropped and coloured. Layout stops at the last of them."""
    from engrave.layout.pages.paginate import paginate

    ranges = [(first or 1, last or float("inf")) for first, last in choices.pages or [(1, None)]]
    end = max(last for _, last in ranges)
    title, number = score.title, 0
    for number, sheet in enumerate(paginate(score, settings, log), 1):
        if any(first <= number <= last for first, last in ranges):
            if choices.hide or choices.crop:
                sheet = _trimmed(sheet, choices)
            sheet = replace(sheet, title=title, ink=choices.ink, background=choices.background)
            yield Page(sheet, number, choices.limits.image_pixels)
        if number == end:
            return
    if (named := _last_named(choices)) > number:
        valid = f"pages 1-{number}" if number > 1 else "only page 1"
        raise OptionError(f"pages: there is no page {named}: this score has {valid}")


def _trimmed(sheet: Sheet, choices: Choices) -> Sheet:
    from engrave.display.trimming import cropped, without

    if choices.hide:
        sheet = replace(sheet, content=without(sheet.content, frozenset(choices.hide)))
    return cropped(sheet, choices.padding / sheet.millimetres_per_tenth) if choices.crop else sheet


def _last_named(choices: Choices) -> int:
    """The range -3 asks for up to three pages; any other number asks for that very page."""
    return max((last or first for first, last in choices.pages or () if first), default=0)
