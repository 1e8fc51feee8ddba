"""Clefs, keys and times at the start of a bar, lined up across all staves."""

from __future__ import annotations

from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.geometry.bar import Bar, PartBar, SignBlock
from engrave.layout.geometry.chord import Sign
from engrave.layout.geometry.state import StaffState
from engrave.layout.measuring.walk import Opening, changes_clef
from engrave.layout.symbols.clefs import clef_stencil
from engrave.layout.symbols.keys import key_stencil
from engrave.layout.symbols.times import time_stencil
from engrave.score.attributes import Clef, Key

GAP_BEFORE: Final = {"clef": 7.5, "key": 8.5, "time": 10.0}

_Entry = tuple[int, int, float, Sign]  # part, staff and the staff's scale; 0 where it is hidden


def clef_sign(clef: Clef, state: StaffState, kit: Kit, small: bool) -> list[Sign]:
    stencil = clef_stencil(clef, state.lines, state.gap, kit, small)
    return (
        [Sign("clef", stencil, 0.0, 0.0, clef.format)]
        if clef.format.visible and stencil.ink
        else []
    )


def key_sign(state: StaffState, previous: Key | None, kit: Kit) -> list[Sign]:
    key = state.key
    stencil = key_stencil(key, previous, state.clef, state.lines, kit)
    return (
        [Sign("key", stencil, 0.0, 0.0, key.format)] if key.format.visible and stencil.ink else []
    )


def time_sign(state: StaffState, kit: Kit) -> list[Sign]:
    time = state.time
    if time is None or not time.format.visible:
        return []
    stencil = time_stencil(time, state.lines, state.gap, kit)
    return [Sign("time", stencil, 0.0, 0.0, time.format)] if stencil.ink else []


def is_new_key(key: Key, previous: Key) -> bool:
    return (key.fifths, key.steps, key.octaves) != (
        previous.fifths,
        previous.steps,
        previous.octaves,
    )


def _is_new_time(opening: Opening, fresh: bool) -> bool:
    time, previous = opening.after.time, opening.before.time
    if time is None or previous is None:
        return time is not None
    return time[:-1] != previous[:-1] or (
        opening.restated_time and (fresh or not previous.format.visible)
    )


def header(
    parts: list[PartBar], openings: list[list[Opening]], opens: bool, fresh: bool, kit: Kit
) -> SignBlock:
    """For a bar that starts a system. `fresh`: after a double bar, a restated time is shown."""
    entries: list[_Entry] = []
    for position, (part, changes) in enumerate(zip(parts, openings, strict=True)):
        for staff, state in enumerate(part.states):
            # A score's first key cancels another only where the file says so.
            first = opens and changes and state.key.cancel and changes[staff].before.key == Key()
            signs = clef_sign(state.clef, state, kit, False)
            signs += key_sign(state, Key() if first else None, kit)
            if opens or (changes and _is_new_time(changes[staff], fresh)):
                signs += time_sign(state, kit)
            entries += [(position, staff, state.scale, sign) for sign in signs]
    return _line_up(entries)


def changes(openings: list[list[Opening]], fresh: bool, clefs: bool, kit: Kit) -> SignBlock:
    """For a bar within a system; and as a courtesy, at the end of the system before.

    `clefs`: no new clef has stood before the barline.
    """
    entries: list[_Entry] = []
    for position, staves in enumerate(openings):
        for staff, opening in enumerate(staves):
            state, signs = opening.after, []
            if opening.clef_after_barline or (clefs and changes_clef(opening.before, state)):
                signs += clef_sign(state.clef, state, kit, True)
            if is_new_key(state.key, opening.before.key):
                signs += key_sign(state, opening.before.key, kit)
            if _is_new_time(opening, fresh):
                signs += time_sign(state, kit)
            entries += [(position, staff, state.scale, sign) for sign in signs]
    return _line_up(entries)


def fit_to_staves(bars: list[Bar], shown: list[list[int]]) -> None:
    """The signs of staves that their system hides take no room."""

    def again(block: SignBlock, bar: Bar) -> SignBlock:
        sizes = [
            bar.parts[part].states[staff].scale * (staff in shown[part])
            for part, staff, _ in block.signs
        ]
        if tuple(sizes) == block.sizes:
            return block
        return _line_up([(*s[:2], size, s[2]) for s, size in zip(block.signs, sizes, strict=True)])

    first, last = bars[0], bars[-1]
    header = again(first.header, first)
    first.header_lead += header.width - first.header.width
    first.header = header
    for bar in bars[1:]:
        # An opening repeat is laid out either after signs or on the barline before.
        if bar.changes.width and (block := again(bar.changes, bar)).width:
            bar.inline_lead += block.width - bar.changes.width
            bar.changes = block
    if last.courtesy.signs:
        last.courtesy = again(last.courtesy, last)


def _line_up(entries: list[_Entry]) -> SignBlock:
    x, time_x = 0.0, None
    placed, sizes = [], []
    for kind, gap in GAP_BEFORE.items():
        column = [entry for entry in entries if entry[3].kind == kind]
        width = max([sign.stencil.right * scale for _, _, scale, sign in column], default=0.0)
        if width:
            x += gap
            time_x = x if kind == "time" else None
        placed += [(part, staff, sign._replace(x=x)) for part, staff, _, sign in column]
        sizes += [entry[2] for entry in column]
        x += width
    return SignBlock(x, tuple(placed), time_x, tuple(sizes))
