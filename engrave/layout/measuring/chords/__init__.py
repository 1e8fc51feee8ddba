"""The shapes of chords: heads, stems, accidentals and dots, fitted round their column."""
