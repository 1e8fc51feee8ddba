"""`%%score` and `%%staves`: which voices share a staff, and which staves a brace or bracket."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.abc.elements import Voice
from engrave.records import NamedTuple, dataclass, field
from engrave.score.score import PartGroup

SYMBOLS: Final = {"{": "brace", "[": "bracket"}
DEEPEST: Final = 4  # brackets within brackets
LONGEST_ID: Final = 20  # the standard tells voices apart by so many characters


@dataclass(slots=True, eq=False)
class Staff:
    voices: list[str]
    floating: list[str] = field(default_factory=list)  # between this staff and the next
    joined: bool = False  # its barlines run on to the next
    absences: dict[int, bool] = field(default_factory=dict)  # whether it is gone from a bar on


class Span(NamedTuple):
    symbol: str
    staves: list[Staff]


class Plan(NamedTuple):
    staves: list[Staff]
    spans: list[Span]

    @property
    def voices(self) -> list[str]:
        return [voice for staff in self.staves for voice in (*staff.voices, *staff.floating)]


def read_plan(text: str, inverted: bool) -> Plan:
    """With `inverted`, as in `%%staves`, a stroke parts the barlines that it otherwise joins."""
    plan = Plan([], [])
    opened: list[tuple[str, int]] = []
    seen: set[str] = set()
    sharing = shared = floats = False
    for token in re.findall(r"[^\s()\[\]{}|*]+|\S", text):
        if token in SYMBOLS:
            opened += [(SYMBOLS[token], len(plan.staves))] if len(opened) < DEEPEST else []
        elif token in ("}", "]"):
            if opened:
                symbol, first = opened.pop()
                plan.spans.append(Span(symbol, plan.staves[first:]))
        elif token in ("(", ")"):
            sharing, shared = token == "(", False
        elif token == "|":
            if plan.staves:
                plan.staves[-1].joined = not inverted
        elif token == "*":
            floats = bool(plan.staves)
        elif (voice := token[:LONGEST_ID]) not in seen:
            seen.add(voice)
            if floats or shared:
                (plan.staves[-1].floating if floats else plan.staves[-1].voices).append(voice)
            else:
                plan.staves.append(Staff([voice], joined=inverted))
            shared, floats = sharing, False
    plan.spans.extend(Span(symbol, plan.staves[first:]) for symbol, first in opened)
    return plan


def settle(plans: list[Plan], voices: dict[str, Voice]) -> Plan:
    """One plan for the whole tune, of the voices that have music: the fullest, and the rest."""
    plan = max(plans, key=lambda plan: len(plan.voices), default=Plan([], []))
    placed = set(plan.voices)
    staves = []
    for staff in plan.staves:
        staff.floating = [voice for voice in staff.floating if voice in voices]
        staff.voices = [voice for voice in staff.voices if voice in voices]
        staves += [staff] if staff.voices or staff.floating else []
    named = {voice for other in plans for voice in other.voices}
    for voice in voices.values():
        if voice.id not in placed and (voice.id in named or not named & voices.keys()):
            if voice.merged and staves:
                staves[-1].voices.append(voice.id)
            else:
                staves.append(Staff([voice.id]))
    kept = set(staves)
    spans = (Span(symbol, [s for s in own if s in kept]) for symbol, own in plan.spans)
    return Plan(staves, [span for span in spans if span.staves])


def parts_of(plan: Plan, voices: dict[str, Voice]) -> tuple[list[list[Staff]], list[PartGroup]]:
    """Braced staves with no more than one name are one instrument."""
    leaders: dict[Staff, Staff] = {}
    spans = []
    for span in plan.spans:
        names = {voices[voice].name for staff in span.staves for voice in staff.voices} - {""}
        free = not any(staff in leaders for staff in span.staves)
        if span.symbol == "brace" and len(names) < 2 and len(span.staves) > 1 and free:
            leaders.update(dict.fromkeys(span.staves, span.staves[0]))
        else:
            spans.append(span)
    parts: list[list[Staff]] = []
    positions: dict[Staff, int] = {}
    for staff in plan.staves:
        if leaders.get(staff, staff) is staff:
            parts.append([])
        parts[-1].append(staff)
        positions[staff] = len(parts) - 1
    groups = [
        PartGroup(positions[own[0]], positions[own[-1]], symbol, "no")
        for symbol, own in reversed(spans)
    ]
    first = 0
    for index, part in enumerate(parts):
        if not part[-1].joined or index == len(parts) - 1:
            groups += [PartGroup(first, index, barline="yes")] if index > first else []
            first = index + 1
    return parts, groups
