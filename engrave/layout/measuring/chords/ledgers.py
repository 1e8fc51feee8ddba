"""Ledger lines."""

from __future__ import annotations

from engrave.layout.core.boxes import FAR
from engrave.layout.core.kit import Kit
from engrave.layout.core.stencil import Box
from engrave.layout.geometry.chord import ChordShape


def ledger_lines(shape: ChordShape, kit: Kit) -> list[Box]:
    """With x from the chord. Each line is as wide as the heads on it or beyond it."""
    state = shape.state
    if state.tab or shape.chord.rest or not state.details.lines:
        return []
    half = kit.style.ledger_line * shape.size / 2
    extension = kit.style.ledger_extension * shape.size
    lines: list[Box] = []
    for y, step in ((-10.0, -10.0), (state.height + 10, 10.0)):
        while True:
            left, right = FAR, -FAR
            for head in shape.heads:
                if (head.y - y) * step >= 0 and head.visible and head.note.print_leger:
                    left, right = min(left, head.x), max(right, head.x + head.stencil.right)
            if left == FAR:
                break
            lines.append((left - extension, y - half, right + extension, y + half))
            y += step
    return lines
