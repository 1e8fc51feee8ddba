"""Heads, stems, accidentals, dots, rests and beams."""
