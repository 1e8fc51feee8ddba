"""What the music says, as small typed records: no XML and no geometry.

Times are integer ticks from the start of a measure. Staves and measures count from 0.
Lengths that a file states stay in its own terms: tenths, y up, and points for fonts.
Records refer to each other in one direction only, so a Score pickles and frees at once.
"""
