"""The house-style values that the option `style` may set. Their names and units are public."""

from __future__ import annotations

from typing import Final

# The least and the most that each may be, and what it is.
HOUSE_STYLE: Final[dict[str, tuple[float, float, str]]] = {
    "staff_line_width": (0.02, 0.4, "thickness of staff lines, in staff spaces"),
    "stem_width": (0.02, 0.4, "thickness of stems, in staff spaces"),
    "beam_width": (0.2, 0.7, "thickness of beams, in staff spaces"),
    "barline_width": (0.02, 0.5, "thickness of thin barlines, in staff spaces"),
    "slur_width": (0.05, 0.5, "thickness of slurs and ties at their middle, in staff spaces"),
    "grace_size": (0.4, 1.0, "size of grace notes, as a share of the full size"),
    "cue_size": (0.4, 1.0, "size of cue notes, as a share of the full size"),
    "duration_ratio": (1.0, 2.0, "how many times the room of a note goes to one twice as long"),
    "lyric_gap": (0.2, 4.0, "least room between two words of a verse, in staff spaces"),
    "first_indent": (0.0, 30.0, "least indent of a first system, in staff spaces"),
    "staff_distance": (2.0, 40.0, "room between the staves of a system, in staff spaces"),
    "system_distance": (2.0, 60.0, "room between systems, in staff spaces"),
}
