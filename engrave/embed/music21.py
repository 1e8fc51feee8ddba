"""engrave as music21's way of showing music, in place of MuseScore."""

from __future__ import annotations

import sys
import webbrowser
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import Any, ClassVar, Final

from music21 import common, converter, environment, meter, note, stream
from music21.converter.subConverters import ConverterIPython, ConverterMusicXML
from music21.musicxml.m21ToXml import GeneralObjectExporter

from engrave.api import render
from engrave.document import Document
from engrave.options import OPTIONS

_PICTURES: Final = ("png", "pdf", "svg")  # as in `write("musicxml.pdf")`


class _MusicXML(ConverterMusicXML):  # type: ignore[misc]
    """Reads and writes MusicXML as music21's own does."""

    options: ClassVar[dict[str, Any]] = {}

    def write(
        self, obj: Any, fmt: Any, fp: Any = None, subformats: Sequence[str] = (), **keywords: Any
    ) -> Any:
        if not subformats or subformats[0] not in _PICTURES:
            return super().write(obj, fmt, fp, subformats, **keywords)
        format = subformats[0]
        path = Path(fp).with_suffix(f".{format}") if fp else _temporary(format)
        dpi = keywords.get("dpi") if format == "png" else None
        return _document(obj, keywords, cropped=format != "pdf").save(path, dpi=dpi)[0]

    def show(
        self, obj: Any, fmt: Any, app: Any = None, subformats: Sequence[str] = (), **keywords: Any
    ) -> None:
        if app is not None:
            super().show(obj, fmt, app, subformats, **keywords)
        elif common.runningInNotebook() and "pdf" not in subformats:
            _display(_document(obj, keywords))
        elif subformats:
            webbrowser.open(self.write(obj, fmt, None, subformats, **keywords).as_uri())
        else:
            webbrowser.open(_document(obj, keywords).save(_temporary("html"))[0].as_uri())


class _Notebook(ConverterIPython):  # type: ignore[misc]
    def show(
        self, obj: Any, fmt: Any, app: Any = None, subformats: Sequence[str] = (), **keywords: Any
    ) -> Any:
        if subformats and subformats[0] not in ("musicxml", "xml"):
            return super().show(obj, fmt, app, subformats, **keywords)
        return _display(_document(obj, keywords))


def register(options: Mapping[str, Any]) -> None:
    _MusicXML.options = dict(options)
    for ours in (_MusicXML, _Notebook):
        if ours not in converter.Converter().subConvertersList():
            converter.registerSubConverter(ours)
    if shell := "IPython" in sys.modules and sys.modules["IPython"].get_ipython():
        for kind in (stream.Stream, note.GeneralNote):
            shell.display_formatter.formatters["text/html"].for_type(kind, _html)


def _document(obj: Any, keywords: dict[str, Any], cropped: bool = True) -> Document:
    options = _MusicXML.options | {name: keywords[name] for name in keywords if name in OPTIONS}
    if not isinstance(obj, stream.Stream | meter.TimeSignature):  # music21 would invent a metre
        options.setdefault("hide", ["time"])
    if isinstance(obj, note.Rest) and obj.duration.type != "complex":
        # In a bar that it fills, it would be a bar rest. So its bar gets no metre.
        obj = stream.Score([stream.Part([stream.Measure([deepcopy(obj)])])])
        keywords = keywords | {"makeNotation": False}
    if cropped and "page_size" not in options:
        options.setdefault("crop", True)
    if keywords.get("makeNotation") is False:
        exporter = GeneralObjectExporter(obj)
        exporter.makeNotation = False
        obj = exporter.parse()
    return render(obj, **options)


def _html(obj: Any) -> str | None:
    """None, for a stream with no notes, leaves music21's own text."""
    if isinstance(obj, stream.Stream) and not obj.recurse().notesAndRests:
        return None
    return _document(obj, {})._repr_html_()


def _display(doc: Document) -> None:
    if "marimo" in sys.modules and sys.modules["marimo"].running_in_notebook():
        sys.modules["marimo"].output.append(doc)
    else:
        from IPython.display import display

        display(doc)


def _temporary(format: str) -> Path:
    return Path(environment.Environment().getTempFile(f".{format}"))
