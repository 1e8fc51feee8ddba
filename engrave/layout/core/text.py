"""Blocks of text: lines of runs, justified, enclosed, aligned and rotated."""

from __future__ import annotations

from operator import attrgetter
from typing import Final

from engrave.layout.core.formatting import SHARES, formatted
from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.stencil import EMPTY, Stencil, overlay
from engrave.layout.core.text_line import run_label, run_type, set_line, simple_line
from engrave.score.formatting import PLAIN, Format, Run, Text

_LINE_ENDS: Final = dict.fromkeys(map(ord, "\r\x85\u2028\u2029"), "\n")
# The fields of a Format that change how a thing looks, and not only where it goes.
look: Final = attrgetter(
    *(name for name in Format._fields if not name.startswith(("default", "relative", "from", "id")))
)


def plain_text(
    text: str, role: Role, kit: Kit, format: Format = PLAIN, halign: str = "left"
) -> Stencil:
    return text_block((Run(text, format),), role, kit, halign)


def text_block(
    runs: Text, role: Role, kit: Kit, halign: str = "left", valign: str = "baseline"
) -> Stencil:
    """Its origin is the alignment point, which the first run's format may move.

    The first run's colour is the item's, and is left to the caller.
    """
    key: tuple[object, ...] = ("text", role, halign, valign)
    for text, format, symbol in runs:
        key += (text, symbol, None if format is PLAIN else look(format))
    stencil: Stencil | None = kit.cache.get(key)
    if stencil is None:
        shown = tuple([run for run in runs if run.format.visible])
        stencil = kit.cache[key] = _block(shown, role, kit, halign, valign) if shown else EMPTY
    return stencil


def _block(runs: Text, role: Role, kit: Kit, halign: str, valign: str) -> Stencil:
    simple = len(runs) == 1 and valign == "baseline" and not role.enclosure
    if simple and (words := simple_line(runs[0], role, kit)):
        return words.moved(-words.advance * SHARES[halign])
    format = runs[0].format
    runs, shared = _enclosures(runs, role)
    lines = _lines(runs)
    stencils = [set_line(line, role, kit, format.color) for line in lines]
    width = max(stencil.advance for stencil in stencils)
    baselines, top, bottom = _baselines(lines, role, kit)
    # The specification's "baseline" is the lowest line's; unstated, it is the first line's.
    lift = baselines[-1] if format.valign == "baseline" else 0.0
    justify, placed = format.halign or halign, []
    for line, stencil, y in zip(lines, stencils, baselines, strict=True):
        justify = next((run.format.justify for run in line if run.format.justify), justify)
        placed.append(stencil.moved((width - stencil.advance) * SHARES[justify], y - lift))
    block = overlay(placed).labelled("".join(map(run_label, runs)) or None)
    # Enclosures reach from the baseline to the capitals at least, so that neighbours match.
    first = run_type(format, role, kit)
    capitals = -first.face.cap_height * first.size - lift
    body = (block.left, min(block.top, capitals), block.right, max(block.bottom, 0.0))
    frame = (0.0, top - lift, width, bottom - lift)
    format = format if format.enclosure == shared else format._replace(enclosure=shared)
    return formatted(block, format, kit, halign, valign, frame, body)


def _enclosures(runs: Text, role: Role) -> tuple[Text, str | None]:
    """The runs with the enclosures that are their own, and the one that they all share.

    An enclosure lasts until a run states another.
    """
    shape, shapes = role.enclosure, []
    for run in runs:
        shape = run.format.enclosure or shape
        shapes.append(shape)
    shared = shape if len(set(shapes)) == 1 else None
    if shape is None:
        return runs, None
    own = (None if shared else shape for shape in shapes)
    pairs = zip(runs, own, strict=True)
    return tuple(r._replace(format=r.format._replace(enclosure=s)) for r, s in pairs), shared


def _lines(runs: Text) -> list[list[Run]]:
    """An empty line keeps an empty run, whose font gives it its height."""
    lines: list[list[Run]] = [[]]
    for run in runs:
        first, *others = run.text.replace("\r\n", "\n").translate(_LINE_ENDS).split("\n")
        lines[-1].append(run._replace(text=first) if others else run)
        lines += [[run._replace(text=text)] for text in others]
    return [[run for run in line if run.text] or line[-1:] for line in lines]


def _baselines(lines: list[list[Run]], role: Role, kit: Kit) -> tuple[list[float], float, float]:
    """Each line's y, from 0; then the first line's ascent and the last one's descent, as y."""
    baselines: list[float] = []
    top = bottom = 0.0
    height = None
    for line in lines:
        words = [run for run in line if not run.symbol] or line
        types = [run_type(run.format, role, kit) for run in words]
        ascent = max(type.face.ascent * type.size for type in types)
        height = next((run.format.line_height for run in line if run.format.line_height), height)
        if not baselines:
            top, y = -ascent, 0.0
        elif height:
            y = baselines[-1] + height / 100 * max(type.size for type in types)
        else:
            y = bottom + max(type.face.line_gap * type.size for type in types) + ascent
        baselines.append(y)
        bottom = y + max(type.face.descent * type.size for type in types)
    return baselines, top, bottom
