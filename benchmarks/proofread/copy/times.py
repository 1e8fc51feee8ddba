"""What a `time` element asks the page to show."""

from __future__ import annotations

import re

from benchmarks.proofread.copy.files import Element, is_hidden
from benchmarks.proofread.copy.records import Metre, When


def read_metre(element: Element, when: When, staff: int) -> Metre:
    beats, units = (
        "+".join("".join((each.text or "").split()) for each in element.iterfind(tag))
        for tag in ("beats", "beat-type")
    )
    symbol = element.get("symbol", "normal")
    unmeasured = not beats and not element.findtext("senza-misura", "").strip()
    reading = _reading(element, symbol, beats, units)
    return Metre(when, staff, (symbol, beats, units), reading, is_hidden(element) or unmeasured)


def _reading(element: Element, symbol: str, beats: str, units: str) -> str | None:
    if element.find("interchangeable") is not None or not re.fullmatch(r"[\d+]+", beats + units):
        return None
    if symbol in ("common", "cut"):
        return symbol
    upper, lower = beats.replace("+", ""), units.replace("+", "")
    if symbol == "single-number":
        return upper
    stacked = symbol == "normal" and element.get("separator", "none") in ("none", "horizontal")
    return f"{upper}/{lower}" if stacked else None
