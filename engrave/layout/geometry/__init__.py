"""The laid-out counterparts of the score: chords, bars, staves and systems, as plain records."""
