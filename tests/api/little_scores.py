"""Scores made in code for the tests of the interface: a scale for a voice over a held bass."""

from xml.sax.saxutils import escape, quoteattr

HOSTILE = '<script>alert(1)</script> & *a* `b` "c" {{d}}'
STEPS = "CDEFGAB"


def note(step, octave, beats=1, lyric=None):
    kind = {1: "quarter", 4: "whole"}[beats]
    words = f"<lyric><text>{escape(lyric)}</text></lyric>" if lyric else ""
    pitch = f"<pitch><step>{step}</step><octave>{octave}</octave></pitch>"
    return f"<note>{pitch}<duration>{beats}</duration><type>{kind}</type>{words}</note>"


def opening(sign, line):
    return (
        "<attributes><divisions>1</divisions><key><fifths>0</fifths></key>"
        "<time><beats>4</beats><beat-type>4</beat-type></time>"
        f"<clef><sign>{sign}</sign><line>{line}</line></clef></attributes>"
    )


def song(bars=4, title="Little Song", lyric="la", numbers=None, names=("Voice", "Bass"), extra=""):
    """Four notes a bar in the first part, rising from C4, and one in the second. 60 to the beat."""
    numbers = numbers or range(1, bars + 1)
    voice = [
        "".join(note(STEPS[(4 * bar + beat) % 7], 4, 1, lyric) for beat in range(4))
        for bar in range(len(numbers))
    ]
    bass = [note("C", 3, 4)] * len(numbers)
    voice[0] = opening("G", 2) + '<sound tempo="60"/>' + extra + voice[0]
    bass[0] = opening("F", 4) + bass[0]
    listed = "".join(
        f'<score-part id="P{at}"><part-name>{escape(name)}</part-name></score-part>'
        for at, name in enumerate(names, 1)
    )
    parts = "".join(
        f'<part id="P{at}">{"".join(map(measure, numbers, music))}</part>'
        for at, music in enumerate((voice, bass), 1)
    )
    return (
        f'<score-partwise version="4.0"><movement-title>{escape(title)}</movement-title>'
        f"<part-list>{listed}</part-list>{parts}</score-partwise>"
    )


def measure(number, music):
    implicit = ' implicit="yes"' if str(number).startswith(("0", "X")) else ""
    return f"<measure number={quoteattr(str(number))}{implicit}>{music}</measure>"


def flawed():
    """It is drawn, with a warning: a wedge stops that never started."""
    return song(
        extra='<direction><direction-type><wedge type="stop"/></direction-type></direction>'
    )


def put(path, text=None):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(song() if text is None else text, encoding="utf-8")
    return path
