"""The layout that a file asks for. None means that it does not say."""

from __future__ import annotations

from engrave.records import NamedTuple, dataclass, field
from engrave.score.formatting import PLAIN, Font, Format, Image, Text


class Margins(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


class PageLayout(NamedTuple):
    width: float | None = None
    height: float | None = None
    odd: Margins | None = None
    even: Margins | None = None


class SystemLayout(NamedTuple):
    left_margin: float | None = None
    right_margin: float | None = None
    distance: float | None = None
    top_distance: float | None = None
    left_divider: Format | None = None
    right_divider: Format | None = None


class MeasureNumbering(NamedTuple):
    value: str  # "none", "measure" or "system"
    staff: int = 0
    system: str | None = None
    multiple_rest_always: bool = False
    multiple_rest_range: bool = False
    format: Format = PLAIN


@dataclass(slots=True)
class Print:
    new_system: bool | None = None
    new_page: bool | None = None
    blank_pages: int = 0
    page_number: str | None = None
    page: PageLayout | None = None
    system: SystemLayout | None = None
    staff_distances: dict[int, float] = field(default_factory=dict)  # `staff-spacing` too
    measure_distance: float | None = None
    numbering: MeasureNumbering | None = None
    name: Text | None = None  # of the part, from here on
    abbreviation: Text | None = None


class LyricFont(NamedTuple):
    font: Font
    number: str = ""
    name: str = ""


@dataclass(slots=True)
class Defaults:
    millimetres_per_tenth: float | None = None
    page: PageLayout = field(default_factory=PageLayout)
    system: SystemLayout = field(default_factory=SystemLayout)
    staff_distances: dict[int | None, float] = field(default_factory=dict)  # None: any staff
    line_widths: dict[str, float] = field(default_factory=dict)  # by MusicXML's type names
    note_sizes: dict[str, float] = field(default_factory=dict)  # 1.0 is full size
    distances: dict[str, float] = field(default_factory=dict)
    glyphs: dict[str, str] = field(default_factory=dict)
    music_font: Font = field(default_factory=Font)
    word_font: Font = field(default_factory=Font)
    lyric_fonts: tuple[LyricFont, ...] = ()
    concert_score: bool = False


class Credit(NamedTuple):
    """One block of text, or an image. A `credit` with several positions makes several."""

    page: int  # from 1
    types: tuple[str, ...]
    content: Text | Image

    @property
    def format(self) -> Format:
        if isinstance(self.content, Image):
            return self.content.format
        return self.content[0].format if self.content else PLAIN

    @property
    def words(self) -> str:
        """On one line."""
        runs = () if isinstance(self.content, Image) else self.content
        return " ".join("".join(run.text for run in runs).split())

    @property
    def is_page_number(self) -> bool:
        if self.types:
            return "page number" in self.types
        digits = self.words.strip("-– ")
        return digits.isdecimal() and len(digits) < 4  # more are a year, such as "1812"
