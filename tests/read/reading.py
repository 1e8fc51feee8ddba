"""Small MusicXML scores, written in a line or two, and ways to look at what was read."""

import io
import re
import struct
import zipfile
import zlib
from dataclasses import fields, is_dataclass
from fractions import Fraction

from engrave.read import read
from engrave.score.rhythm import QUARTER

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
TYPES = {48: "whole", 24: "half", 12: "quarter", 6: "eighth", 3: "16th"}


def attributes(inner="", time="4/4", divisions=12):
    metre = ""
    if time:
        metre = "<time><beats>{}</beats><beat-type>{}</beat-type></time>".format(*time.split("/"))
    return f"<attributes><divisions>{divisions}</divisions>{metre}{inner}</attributes>"


START = attributes()
PIANO = attributes("<staves>2</staves>")


def note(pitch="C4", duration=12, more="", *, type="auto", voice=1, staff=None, on="", first=""):
    """`pitch` is like "F#4", or "r" for a rest; a leading "+" joins the chord before."""
    inner = first + ("<chord/>" if pitch.startswith("+") else "")
    if pitch == "r":
        inner += "<rest/>"
    else:
        step, sign, octave = re.fullmatch(r"\+?(.)([#b]*)(.+)", pitch).groups()
        alter = f"<alter>{sign.count('#') - sign.count('b')}</alter>" if sign else ""
        inner += f"<pitch><step>{step}</step>{alter}<octave>{octave}</octave></pitch>"
    type = TYPES.get(duration) if type == "auto" else type
    for tag, value in (("duration", duration), ("voice", voice), ("type", type), ("staff", staff)):
        inner += "" if value is None else f"<{tag}>{value}</{tag}>"
    return f"<note {on}>{inner}{more}</note>\n"


def grace(pitch="D4", more="", on=""):
    return note(pitch, None, more, type="eighth", first=f"<grace {on}/>")


def ratio(actual=3, normal=2):
    inner = f"<actual-notes>{actual}</actual-notes><normal-notes>{normal}</normal-notes>"
    return f"<time-modification>{inner}</time-modification>"


def notations(*inner):
    return f"<notations>{''.join(inner)}</notations>"


def sign(tag, type, number=1, on=""):
    return f'<{tag} type="{type}" number="{number}" {on}/>'


def direction(*items, more="", on=""):
    types = "".join(f"<direction-type>{item}</direction-type>" for item in items)
    return f"<direction {on}>{types}{more}</direction>\n"


def backup(duration):
    return f"<backup><duration>{duration}</duration></backup>\n"


def forward(duration):
    return f"<forward><duration>{duration}</duration></forward>\n"


def encoding(inner):
    return f"<identification><encoding>{inner}</encoding></identification>"


def _bar(number, bar):
    return bar if bar.startswith("<measure ") else f'<measure number="{number}">{bar}</measure>\n'


def ensemble(*parts, header="", listing=None):
    ids = [f"P{number + 1}" for number in range(len(parts))]
    if listing is None:
        listing = "".join(f'<score-part id="{id}"><part-name/></score-part>' for id in ids)
    music = "".join(
        f'<part id="{id}">\n{"".join(_bar(*bar) for bar in enumerate(bars, 1))}</part>\n'
        for id, bars in zip(ids, parts, strict=True)
    )
    body = f"{header}<part-list>{listing}</part-list>\n{music}"
    return f'{DECLARATION}<score-partwise version="4.0">\n{body}</score-partwise>\n'


def solo(*bars, header="", start=START):
    return ensemble([start + bars[0], *bars[1:]], header=header)


def bars(*bars, codes=(), **options):
    """The measures of a solo, which must warn with just these codes."""
    score = read(solo(*bars, **options))
    assert {warning.code for warning in score.warnings} == set(codes), score.warnings
    return score.parts[0].measures


def bar(content, **options):
    return bars(content, **options)[0]


def quarters(ticks):
    return Fraction(ticks, QUARTER)


def onsets(measure, voice=None):
    return [quarters(c.onset) for c in measure.chords if voice in (None, c.voice)]


def changes(measure, kind):
    return [change for change in measure.changes if isinstance(change.value, kind)]


def dump(value):
    """A record as plain data, without the lines of the file, so that scores can be compared."""
    if is_dataclass(value):
        names = (field.name for field in fields(value) if field.name not in ("line", "warnings"))
        return {name: dump(getattr(value, name)) for name in names}
    return [dump(item) for item in value] if isinstance(value, list | tuple) else value


def zipped(entries, compression=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", compression) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return data.getvalue()


def container(path):
    files = f'<rootfiles><rootfile full-path="{path}"/></rootfiles>'
    return {"META-INF/container.xml": f"<container>{files}</container>"}


def png(width=2, height=3):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    return (
        b"\x89PNG\r\n\x1a\n"
        + header
        + chunk(b"IDAT", zlib.compress(bytes(9)))
        + chunk(b"IEND", b"")
    )
