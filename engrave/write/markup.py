"""Text made safe for XML and HTML."""

from __future__ import annotations

import binascii
import re
from typing import Final

# Line ends are spelled out too, so that a picture is one line for Markdown to leave alone.
_REFERENCES: Final = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;"}
    | {"\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)
_NOT_XML: Final = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def escape(text: str) -> str:
    """For content and attributes alike."""
    if text.isalnum():
        return text
    if not text.replace("\n", "").isprintable():
        text = re.sub(_NOT_XML, "\ufffd", text)
    return text.translate(_REFERENCES)


def data_uri(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{binascii.b2a_base64(data, newline=False).decode()}"
