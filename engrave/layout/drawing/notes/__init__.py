"""Chords, rests and beams, at the places that their system gives them."""
