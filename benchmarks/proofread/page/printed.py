"""What a musician sees on the page: systems of staves, with heads, rests and barlines."""

from __future__ import annotations

from dataclasses import dataclass, field

from benchmarks.proofread.page.ink import Group, Mark
from benchmarks.proofread.terms import semitones


@dataclass(eq=False, slots=True)
class Head:
    """A notehead, a fret number or a rest. Where the signs allow two readings, it has both."""

    staff: Staff
    glyph: str
    left: float
    right: float
    y: float
    size: float  # 1 is that of its staff
    rest: bool = False
    text: str = ""  # of a fret number
    values: set[int] = field(default_factory=set)
    dots: set[int] = field(default_factory=lambda: {0})
    stems: int = 0  # how many touch it
    degree: int | None = None  # None without a clef, or off the lines and spaces
    alters: frozenset[float] = frozenset()  # empty after a sign of no fixed size
    signed: bool = False  # it has an accidental of its own
    fret: bool = False
    unledgered: bool = False  # a ledger line is missing
    tied_in: bool = False  # a tie ends on it
    tied_out: bool = False
    tied_from: Head | None = None
    unison: list[Head] = field(default_factory=list)  # the others on its line, at its moment

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def sound(self) -> float | None:
        """Its pitch in semitones, by one of its readings."""
        return None if self.degree is None else semitones(self.degree, min(self.alters, default=0))


@dataclass(eq=False)
class Staff:
    """One staff of one system."""

    ink: Group
    lines: list[float]  # their heights, from the top
    space: float
    heads: list[Head] = field(default_factory=list)  # from the left
    in_force: dict[int, frozenset[float]] = field(default_factory=dict)  # accidentals, at its end


@dataclass(eq=False)
class Barline:
    """Across a whole system, with any sign that opens the next bar."""

    left: float
    right: float
    staves: set[Staff] = field(default_factory=set)  # those on which it is drawn
    backward: set[Staff] = field(default_factory=set)  # those with repeat dots before it
    forward: set[Staff] = field(default_factory=set)


@dataclass(eq=False)
class System:
    page: int
    ink: Group
    staves: list[Staff]
    opening: Barline | None = None  # before its first notes
    barlines: list[Barline] = field(default_factory=list)  # each closes a bar
    rests: dict[int, int] = field(default_factory=dict)  # by bar, how many a long rest counts
    open_end: bool = False  # there is music after its last barline
    dots: list[tuple[Staff, Mark, list[Head]]] = field(
        default_factory=list
    )  # and whose each may be
