"""Engrave MusicXML and ABC as SVG, PDF and PNG.

    doc = engrave.render("song.mxl")
    doc.save("song.pdf")

Each name is imported when it is first used, so that importing this package costs nothing.
"""

TYPE_CHECKING = False  # `typing` alone takes longer to import than all of this file
if TYPE_CHECKING:
    from engrave.api import load, render, split_parts, thumbnail
    from engrave.batch.job import Result
    from engrave.batch.run import convert
    from engrave.diagnostics import (
        EngraveError,
        FontError,
        LimitError,
        OptionError,
        ReadError,
        ScoreWarning,
        WriteError,
    )
    from engrave.document import Document, SoundingNote
    from engrave.embed.notebook import use_in_music21
    from engrave.options import Options
    from engrave.page import Box, Page
    from engrave.playback.midixml import midi_to_xml, xml_to_midi
    from engrave.read.limits import Limits
    from engrave.score.score import Score

__version__ = "0.2.0"
__all__ = [
    "Box",
    "Document",
    "EngraveError",
    "FontError",
    "LimitError",
    "Limits",
    "OptionError",
    "Options",
    "Page",
    "ReadError",
    "Result",
    "Score",
    "ScoreWarning",
    "SoundingNote",
    "WriteError",
    "convert",
    "load",
    "midi_to_xml",
    "render",
    "split_parts",
    "thumbnail",
    "use_in_music21",
    "xml_to_midi",
]

_HOMES = {
    "api": "load render split_parts thumbnail",
    "batch.job": "Result",
    "batch.run": "convert",
    "diagnostics": "EngraveError FontError LimitError OptionError ReadError WriteError"
    " ScoreWarning",
    "document": "Document SoundingNote",
    "embed.notebook": "load_ipython_extension use_in_music21",
    "options": "Options",
    "page": "Box Page",
    "playback.midixml": "midi_to_xml xml_to_midi",
    "read.limits": "Limits",
    "score.score": "Score",
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"engrave.{home}"), name)
        raise AttributeError(f"module 'engrave' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
