"""PDF's plain objects."""

from __future__ import annotations

import zlib
from typing import Any, Final

import pydyf

_LEVEL: Final = 3  # three times as fast as zlib's default, for files an eighth larger


def add(document: pydyf.PDF, value: pydyf.Object) -> str:
    """Adds an indirect object, and gives the reference to it."""
    document.add_object(value)
    return f"{value.number} 0 R"


def stream(data: bytes, *, compress: bool = True, **entries: Any) -> pydyf.Stream:
    if compress:
        return pydyf.Stream([zlib.compress(data, _LEVEL)], entries | {"Filter": "/FlateDecode"})
    return pydyf.Stream([data], entries)


def utf16(text: str) -> str:
    """Hexadecimal, so that no text can close its string and become a command."""
    return text.encode("utf-16-be", "replace").hex()


def text_string(text: str) -> str:
    return f"<feff{utf16(text)}>"
