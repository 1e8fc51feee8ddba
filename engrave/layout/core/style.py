"""The engraving constants of a house style, in tenths."""

from __future__ import annotations

from typing import Any, Final

from engrave.records import NamedTuple
from engrave.score.page import Defaults
from engrave.typeface.music import MusicFont


class Style(NamedTuple):
    """One for each rendering; `style_for` makes it."""

    # Line widths. The music font's engravingDefaults, and then the file, override these.
    staff_line: float = 1.1
    stem: float = 1.2
    beam: float = 5.0
    beam_gap: float = 2.5
    ledger_line: float = 1.6
    ledger_extension: float = 3.5
    thin_barline: float = 1.6
    thick_barline: float = 5.0
    barline_gap: float = 4.0
    bracket: float = 5.0
    sub_bracket: float = 1.6
    slur_end: float = 1.0
    slur_middle: float = 2.2
    tie_end: float = 1.0
    tie_middle: float = 2.2
    wedge: float = 1.3
    tuplet_bracket: float = 1.3
    ending: float = 1.6
    octave_line: float = 1.3
    pedal_line: float = 1.3
    lyric_line: float = 1.1
    enclosure: float = 1.3
    dashes: float = 1.2
    bracket_line: float = 1.2

    # Sizes, as shares of the full size.
    grace_size: float = 0.7
    cue_size: float = 0.7
    grace_cue_size: float = 0.55
    large_size: float = 1.25
    clef_change_size: float = 0.8

    # Across. A note takes `quarter_space`, times `space_ratio` for each doubling of its length.
    quarter_space: float = 33.0
    space_ratio: float = 1.5
    note_padding: float = 3.5
    shortest_tie: float = 10.0
    shortest_bar: float = 60.0
    after_barline: float = 12.0
    after_signs: float = 20.0
    before_accidental: float = 7.0
    before_barline: float = 8.0
    word_space: float = 7.5
    hyphen_space: float = 8.0
    first_indent: float = 40.0

    # Down. Distances run from one staff's bottom line to the next one's top line.
    mark_padding: float = 4.6
    staff_padding: float = 9.0
    system_padding: float = 18.0
    staff_distance: float = 65.0
    least_staff_distance: float = 48.0
    most_staff_distance: float = 150.0
    most_brace_distance: float = 85.0
    system_distance: float = 95.0
    least_system_distance: float = 76.0
    most_system_distance: float = 230.0
    single_staff_share: float = 0.8  # of those, where a system is one staff

    def share_for(self, staves: int) -> float:
        return 1.0 if staves > 1 else self.single_staff_share


# A Style field, its name in SMuFL's engravingDefaults, and its MusicXML `line-width` type.
_LINE_WIDTHS: Final = (
    ("staff_line", "staffLineThickness", "staff"),
    ("stem", "stemThickness", "stem"),
    ("beam", "beamThickness", "beam"),
    ("beam_gap", "beamSpacing", ""),
    ("ledger_line", "legerLineThickness", "leger"),
    ("thin_barline", "thinBarlineThickness", "light barline"),
    ("thick_barline", "thickBarlineThickness", "heavy barline"),
    ("barline_gap", "barlineSeparation", ""),
    ("bracket", "bracketThickness", ""),
    ("sub_bracket", "subBracketThickness", ""),
    ("slur_end", "slurEndpointThickness", "slur tip"),
    ("slur_middle", "slurMidpointThickness", "slur middle"),
    ("tie_end", "tieEndpointThickness", "tie tip"),
    ("tie_middle", "tieMidpointThickness", "tie middle"),
    ("wedge", "hairpinThickness", "wedge"),
    ("tuplet_bracket", "tupletBracketThickness", "tuplet bracket"),
    ("ending", "repeatEndingLineThickness", "ending"),
    ("octave_line", "octaveLineThickness", "octave shift"),
    ("pedal_line", "pedalLineThickness", "pedal"),
    ("lyric_line", "lyricLineThickness", "extend"),
    ("enclosure", "textEnclosureThickness", "enclosure"),
    ("dashes", "", "dashes"),
    ("bracket_line", "", "bracket"),
)

# The Style fields that each house-style value sets: those given in staff spaces, and the others.
_LENGTHS: Final = {
    "staff_line_width": ("staff_line",),
    "stem_width": ("stem",),
    "beam_width": ("beam",),
    "barline_width": ("thin_barline",),
    "slur_width": ("slur_middle", "tie_middle"),
    "lyric_gap": ("word_space",),
    "first_indent": ("first_indent",),
    "staff_distance": (
        "staff_distance",
        "least_staff_distance",
        "most_staff_distance",
        "most_brace_distance",
    ),
    "system_distance": ("system_distance", "least_system_distance", "most_system_distance"),
}
_SHARES: Final = {
    "grace_size": "grace_size",
    "cue_size": "cue_size",
    "duration_ratio": "space_ratio",
}
# The values that leave the file's positions meaningless: down the page, and along the line.
DISTANCES: Final = ("staff_distance", "system_distance")
SPACINGS: Final = ("duration_ratio", "lyric_gap", "first_indent")


def with_house_style(style: Style, values: tuple[tuple[str, float], ...]) -> Style:
    stated: dict[str, Any] = {}
    for name, value in values:
        if name in _SHARES:
            stated[_SHARES[name]] = value
        else:
            stated |= dict.fromkeys(_LENGTHS[name], value * 10)
    if "system_distance" in stated:
        stated["single_staff_share"] = 1.0
    style = style._replace(**stated)
    return style._replace(grace_cue_size=min(style.grace_cue_size, style.grace_size))


def style_for(font: MusicFont, defaults: Defaults) -> Style:
    stated: dict[str, Any] = {}
    for name, in_font, in_file in _LINE_WIDTHS:
        if width := defaults.line_widths.get(in_file) or font.defaults.get(in_font):
            stated[name] = width
    for kind in ("grace", "cue", "grace-cue", "large"):
        if size := defaults.note_sizes.get(kind):
            stated[f"{kind.replace('-', '_')}_size"] = size
    # MusicXML measures from the middle of one beam to the middle of the next.
    if (gap := defaults.distances.get("beam", 0.0) - stated["beam"]) > 0:
        stated["beam_gap"] = gap
    return Style(**stated)
