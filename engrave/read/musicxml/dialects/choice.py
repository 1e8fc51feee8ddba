"""The dialect of a file, by its `software`. Only that exporter's module is imported."""

from __future__ import annotations

import re
from importlib import import_module
from typing import Final

from engrave.read.musicxml.dialects.dialect import Dialect, Version

# What an exporter calls itself, and its module and class.
EXPORTERS: Final = {
    "musescore": ("musescore", "MuseScore"),
    "sibelius": ("sibelius", "Sibelius"),
    "finale": ("finale", "Finale"),
    "dorico": ("dorico", "Dorico"),
    "guitar pro": ("guitar_pro", "GuitarPro"),
    "noteworthy": ("noteworthy", "NoteWorthy"),
}
UNKNOWN: Final = ("unknown", "Unknown")


def dialect_of(software: list[str]) -> Dialect:
    """A script that edits a file adds its name to the engraver's, and leaves the numbers."""
    names = " | ".join(software).lower()
    named = [name for name in EXPORTERS if name in names]
    # The Dolet plug-in has none of the habits of Sibelius's own export.
    clear = len(named) == 1 and "for sibelius" not in names
    module, kind = EXPORTERS[named[0]] if clear else UNKNOWN
    exporter = getattr(import_module(f"{__package__}.{module}"), kind)
    dialect: Dialect = exporter(_version(names, named[0]) if clear else ())
    if "music21" in names:
        from engrave.read.musicxml.dialects.music21 import Music21

        return Music21(dialect)
    return dialect


def _version(names: str, name: str) -> Version:
    match = re.search(name + r"[^|\d]{0,20}(\d{1,4})(?:\.(\d{1,4}))?", names)
    return (int(match[1]), int(match[2] or 0)) if match else ()
