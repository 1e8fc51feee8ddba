"""Glissandos and slides between heads, and the wavy line of a trill."""

from __future__ import annotations

import math
from typing import Final

from engrave.layout.core import roles
from engrave.layout.core.stencil import overlay
from engrave.layout.core.text import plain_text
from engrave.layout.drawing.marks.on_notes import Attached
from engrave.layout.drawing.marks.placement import Piece, is_above, note_point, note_x, place
from engrave.layout.drawing.spanners.ends import home_staff, note_spanners, system_end, system_start
from engrave.layout.geometry.system import Strip
from engrave.layout.symbols.note_marks import note_mark
from engrave.layout.symbols.strokes import stroke, wiggle
from engrave.score.formatting import PLAIN

GAP: Final = 3.0
LINE_WIDTH: Final = 1.4
TRILL_AXIS: Final = -5.0  # the middle of the wavy line, from the baseline of the "tr"


def draw_glissandos(strip: Strip) -> None:
    found = list(note_spanners(strip, "glissando", "slide"))
    for line, start, stop in found:
        if not (line.start and line.stop and (start or stop)):
            continue
        staff = home_staff(strip, line, start, stop)
        pitches = line.start.note.pitch, line.stop.note.pitch
        rising = bool(pitches[0] and pitches[1] and pitches[1].semitones > pitches[0].semitones)
        fall = -10.0 if rising else 10.0
        x0, x1 = system_start(strip, staff), system_end(strip, staff)
        y0 = y1 = 0.0
        if start:
            shape, head = start
            near = [box[2] for box in shape.ink if box[1] - 3 < head.y < box[3] + 3]
            x0, y0, y1 = max(near, default=shape.x) + GAP, head.y, head.y + fall
        if stop:
            shape, head = stop
            near = [box[0] for box in shape.ink if box[1] - 3 < head.y < box[3] + 3]
            x1, y1 = min(near, default=shape.x) - GAP, head.y + strip.offset(staff, shape.staff)
            y0 = y0 if start else y1 - fall
            if shape.staff != staff.index:
                strip.crossed = True
                if not strip.settled:
                    continue
        if y0 == y1 and pitches[0] != pitches[1]:  # along one string, or one line
            y0, y1 = y0 - fall * 0.3, y1 + fall * 0.3
        if start:
            x0, y0 = note_point(staff, line.start.format, start[0].x, x0, y0)
        if stop:
            offset = strip.offset(staff, stop[0].staff)
            x1, y1 = note_point(staff, line.stop.format, stop[0].x, x1, y1 - offset)
            y1 += offset
        x1 = max(x1, x0 + 4)
        format = line.start.format
        usual = "wavy" if line.kind == "glissando" else "solid"
        stencil = stroke((x0, y0, x1, y1), LINE_WIDTH, format, strip.kit, usual)
        if (
            line.text
            and start
            and not any(
                begun and begun[0] is start[0] and begun[1].y < start[1].y and other.text
                for other, begun, _ in found
            )
        ):  # a chord's word stands once, over its top line
            text = plain_text(
                line.text, roles.LINE_TEXT, strip.kit, PLAIN._replace(font=format.font), "center"
            )
            fitted = text.scaled(
                min(1.0, max(0.6, math.hypot(x1 - x0, y1 - y0) / (text.width + 4)))
            )
            turned = fitted.moved(0.0, -5.0).rotated(math.degrees(math.atan2(y1 - y0, x1 - x0)))
            stencil = overlay([stencil, turned.moved((x0 + x1) / 2, (y0 + y1) / 2)])
        staff.add("glissando", stencil, 0.0, 0.0, strip.source(line.start.chord.measure), format)


def draw_wavy_lines(strip: Strip, marks: list[Attached]) -> list[Attached]:
    """Draws each together with the trill sign that it follows, and returns the other marks."""
    found = list(note_spanners(strip, "wavy-line"))
    for line, start, stop in found:
        if not (line.start and line.stop):
            continue
        staff, format = home_staff(strip, line, start, stop), line.start.format
        source = strip.source(line.start.chord.measure)
        above = is_above(format, None, not start or start[0].side <= 0)
        left, right = system_start(strip, staff), system_end(strip, staff)
        pieces = []
        if start:
            shape = start[0]
            left = note_x(staff, format, shape.x, shape.x)
            trill = next((m for m in marks if m[0] is shape and m[2].name == "trill-mark"), None)
            if trill:
                marks = [entry for entry in marks if entry is not trill]
                mark, above = trill[2], trill[3]
                sign = note_mark(mark, strip.kit, above)
                x = note_x(staff, mark.format, shape.x - sign.left, shape.center)
                pieces.append(Piece("ornament", sign, x, source, mark.format))
                left = pieces[0].right + 2
        if stop:
            chord = stop[0].chord
            right = strip.span.x_at(chord.measure, chord.onset + chord.duration) / staff.scale - 8
            if chord.grace:
                right = stop[0].x + stop[0].width
            if any(
                other is not line and begun and begun[0] is stop[0] for other, begun, _ in found
            ):
                right = stop[0].x - 6
        wave = wiggle(format.smufl or "wiggleTrill", max(right - left, 10.0), strip.kit)
        pieces.append(Piece("wavy-line", wave.moved(0.0, TRILL_AXIS), left, source, format))
        place(strip, staff, pieces, above, 8.0 if above else 22.0)
    return marks
