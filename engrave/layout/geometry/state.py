"""What is in force on a staff at one moment."""

from __future__ import annotations

from typing import Final

from engrave.layout.symbols.clefs import top_degree
from engrave.score.attributes import Change, Clef, Key, MeasureStyle, StaffDetails, Time

TAB_LINE_GAP: Final = 15.0  # room for a number on each line


class StaffState:
    """Never changed once made. Lengths are in the staff's own tenths, which `scale` enlarges."""

    __slots__ = (
        "clef", "cutaway", "details", "gap", "height", "key", "lines", "middle", "scale", "style",
        "tab", "time", "top_degree",
    )  # fmt: skip

    def __init__(
        self,
        clef: Clef,
        key: Key,
        time: Time | None,
        details: StaffDetails,
        style: MeasureStyle | None,
    ) -> None:
        self.clef = clef
        self.key = key
        self.time = time
        self.details = details
        self.style = style
        self.tab = clef.sign == "TAB"
        # A staff without lines still places its notes as if it had five.
        self.lines = details.lines or 5
        self.gap = 10.0
        self.scale = details.size
        self.cutaway = details.print_spacing and not details.visible  # blank, but in its place
        if details.scaling:
            self.gap, self.scale = 10 * details.size / details.scaling, details.scaling
        elif self.tab and (details.tuning or details.lines != 5):
            # Exporters enlarge a tablature staff only to spread its lines.
            self.gap = 10 * details.size if details.size > 1 else TAB_LINE_GAP
            self.scale = min(details.size, 1.0)
        self.height = (self.lines - 1) * self.gap
        self.middle = self.height / 2
        self.top_degree = top_degree(clef, self.lines)

    def after(self, change: Change) -> StaffState:
        value = change.value
        clef, key, time, details, style = self.clef, self.key, self.time, self.details, self.style
        if isinstance(value, Clef):
            clef = value
        elif isinstance(value, Key):
            key = value
        elif isinstance(value, Time):
            time = value
        elif isinstance(value, StaffDetails):
            details = value
        elif isinstance(value, MeasureStyle) and value.kind != "multiple-rest":
            if value.start:
                style = value
            elif style and style.kind == value.kind:
                style = None
        else:
            return self
        return StaffState(clef, key, time, details, style)


def initial_state() -> StaffState:
    return StaffState(Clef(), Key(), None, StaffDetails(), None)
