"""What an exporter means by an element's attributes, as far as the element alone can tell."""

from __future__ import annotations

from collections.abc import Mapping

from engrave.score.formatting import Format


class Conventions:
    """Those of the specification."""

    keeps_spaces = False  # a text's leading spaces are the author's, who meant to move it
    hides_lyrics_apart = False  # the lyric of a hidden note still shows
    heights_tell_clefs = False  # a note's default-y counts from the top of its system

    characters: Mapping[int, str] = {}  # private ones, and what they stand for

    def scale(self, millimetres_per_tenth: float) -> None:
        """Told before anything else is read."""

    def adapt(self, tag: str, stated: Format) -> Format:
        return stated
