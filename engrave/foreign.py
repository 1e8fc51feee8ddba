"""Scores of music21 and partitura, known by their looks: neither is a dependency."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from engrave.diagnostics import ReadError


def exported(source: Any) -> list[bytes] | None:
    """The MusicXML of each piece in it; None for any other kind of source."""
    if hasattr(source, "isStream"):
        if "Opus" not in getattr(source, "classes", ()):
            return [_from_music21(source)]
        if pieces := [_from_music21(score) for score in source.scores]:
            return pieces
        raise ReadError("the opus holds no score")
    if any(kind.__module__ == "partitura.score" for kind in type(source).__mro__):
        return [_from_partitura(source)]
    return None


def _from_music21(stream: Any) -> bytes:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as folder:
        return Path(stream.write("musicxml", fp=Path(folder, "stream.musicxml"))).read_bytes()


def _from_partitura(score: Any) -> bytes:
    import partitura
    from lxml import etree

    kinds = partitura.score
    if not isinstance(score, kinds.Score | kinds.Part | kinds.PartGroup):
        raise ReadError(f"give partitura's Score, Part or PartGroup, not {type(score).__name__}")
    root = etree.fromstring(partitura.save_musicxml(score))
    # It spells the titles' elements as its own attributes, and leaves the authors out.
    for element in root.iter("work_title", "work_number", "movement_title", "movement_number"):
        element.tag = element.tag.replace("_", "-")
    if root.find("identification") is None:
        identification = etree.Element("identification")
        for role in ("composer", "lyricist"):
            if name := getattr(score, role, None):
                etree.SubElement(identification, "creator", type=role).text = str(name)
        root.insert([child.tag for child in root].index("part-list"), identification)
    return etree.tostring(root)
