"""What each fault of a slur costs. The cheapest candidate is drawn."""

from __future__ import annotations

from typing import Final

CLEAN: Final = 4.0  # the first candidate is taken at once where its faults cost no more
FAIR: Final = 20.0  # one round of the search is enough; in a trial drawing, none is needed
WORTHWHILE: Final = 2.0  # another is not tried unless it could save this much

# Ends. Each lift off the note, in tenths, with its price.
LIFTS: Final = (
    (4.0, 1.2),  # hardly seen
    (9.5, 3.5),  # still within about a space of the note
    (16.0, 22.0),  # from here on it floats, and the reader must guess its note
    (25.0, 33.0),
    (36.0, 46.0),
    (52.0, 58.0),
    (72.0, 72.0),
    (100.0, 100.0),
)
OPEN_LIFTS: Final = ((7.0, 0.8), (16.0, 2.0), (30.0, 5.0), (55.0, 12.0))  # it has no note to reach
OFF_CENTRE: Final = 1.5  # towards one side of its head
ALONG_STEM: Final = 1.5  # not at the height on the stem that follows the melody
BESIDE_HEAD: Final = 14.0  # where a tie would end: for a steep slur, or under another voice
INNER_HEAD: Final = 2.0  # beside a head inside a chord, where it may be taken for a tie
WRONG_HEAD: Final = 0.6  # for each tenth that a grace note's slur passes the head that it leads to

# Side: the price of leaving the one that this reason asks for.
STATED_SIDE: Final = 150.0  # on the author's own page, only a collision is worse
SUGGESTED_SIDE: Final = 42.0  # it was stated for another layout, or between staves
VOICE_SIDE: Final = 30.0  # on the other side it seems to belong to the other voice
STEM_SIDE: Final = 16.0  # slurs go by the heads, opposite the stems
MIXED_SIDE: Final = 9.0  # above mixed stems is a habit, no more
GRACE_SIDE: Final = 9.0  # either is usual, but on the stem's side it starts far from the head
BROKEN_SIDE: Final = 12.0  # more, where the choice binds a half that is not yet seen
S_SHAPE: Final = 12.0  # right between two staves, but harder to follow than an arch
S_ON_STEM: Final = 25.0  # for each end whose stem points into the gap that the S must wind through

# Height.
HIGH: Final = 4.0  # times the square of the excess, in gives
ROUND: Final = 45.0  # for each length of height beyond ROUND_FROM: a short slur becomes a hoop
ROUND_FROM: Final = 0.42
LOPSIDED: Final = 3.0  # times the square of the shoulders' difference over their mean
SQUARE: Final = 2.5  # shoulders that rise at once look stiff
FLAT: Final = 2.5  # to pass inside something; a flat slur looks like a line

# Tilt.
STEEP: Final = 0.45  # for each tenth of rise beyond STEEP_FROM of the width
STEEP_FROM: Final = 0.9
STEEP_MOST: Final = 6.0  # a leap is steep whatever is done, and is no reason to float
OVERHANG: Final = 1.5  # for each tenth that a shoulder leans out past its end, like a hook

# What it touches.
TIGHT: Final = 1.8  # for each tenth of air that is missing
OWN_NOTES: Final = 160.0  # through or inside its own notes, it no longer says which are slurred
DEEP: Final = 1.0  # and for each tenth of that
THROUGH: Final = {
    "note": 170.0,  # a head, accidental, flag or rest becomes hard to read
    "beam": 170.0,
    "sign": 40.0,  # a clef or a mark is large enough to be read through it
    "own stem": 20.0,  # of its first or last note
    "tie": 11.0,  # two curves that cross can still be followed
    "slur": 10.0,
    "tuplet": 7.0,  # the number moves outside the slur, further from its notes
    "ledger line": 4.0,  # it hides how many there are
    "stem": 2.0,  # editions cross another voice's stems freely
}
