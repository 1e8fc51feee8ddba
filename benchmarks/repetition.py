"""Repeats each element of a score ten times as often, and reports how the time grows."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from functools import partial
from pathlib import Path
from time import process_time
from typing import Final
from xml.etree import ElementTree

import engrave

GOLDEN: Final = Path(__file__).parents[1] / "golden"
LINEAR: Final = 20.0  # ten times the work, with room for caches, sorting and noise
NEGLIGIBLE: Final = 0.05  # seconds: below this, a ratio is only noise

Maker = Callable[[int], bytes]  # a score with that many of something


def note(step: int, inner: str = "", first: str = "", octave: int = 4) -> str:
    pitch = f"<pitch><step>{'CDEFGAB'[step % 7]}</step><octave>{octave}</octave></pitch>"
    duration = "" if "grace" in first else "<duration>1</duration>"
    return f"<note>{first}{pitch}{duration}{inner}</note>"


def nested(mark: str, count: int) -> str:
    """`mark` has places for its type and its number."""
    ends = [("start", n) for n in range(count)] + [("stop", n) for n in reversed(range(count))]
    return "".join(
        note(n, f"<notations>{mark.format(type, n + 1)}</notations>") for type, n in ends
    )


def lines(mark: str, start: str, count: int) -> str:
    ends = [(type, n) for type in (start, "stop") for n in range(count)]
    direction = "<direction><direction-type>{}</direction-type></direction>"
    return "".join(direction.format(mark.format(type, n + 1)) + note(n) for type, n in ends)


def each(piece: Callable[[int], str]) -> Callable[[int], str]:
    return lambda count: "".join(map(piece, range(count))) + note(0)


def changing(inner: Callable[[int], str]) -> Callable[[int], str]:
    return each(lambda n: f"<attributes>{inner(n)}</attributes>{note(n)}")


def between_staves(count: int) -> str:
    """Two piles of dynamics."""
    mark = "<dynamics><other-dynamics>p{}</other-dynamics></dynamics>"
    direction = f'<direction placement="below"><direction-type>{mark}</direction-type></direction>'
    pile = "".join(map(direction.format, range(count))) + note(0) * 12
    return f"<attributes><staves>2</staves></attributes>{pile}{pile}"


# What copying one element cannot make. Each gives the content of one bar.
BARS: Final[dict[str, Callable[[int], str]]] = {
    "notes in a bar": each(note),
    "grace notes before a note": each(lambda n: note(n, "<type>16th</type>", "<grace/>")),
    "notes in a chord": each(lambda n: note(n, first="<chord/>" * bool(n), octave=n // 7 % 9)),
    "voices in a bar": each(
        lambda n: note(n, f"<voice>{n}</voice>") + "<backup><duration>1</duration></backup>"
    ),
    "clefs in a bar": changing(lambda n: f"<clef><sign>{'GF'[n % 2]}</sign></clef>"),
    "keys in a bar": changing(lambda n: f"<key><fifths>{n % 7}</fifths></key>"),
    "notes under a beam": each(
        lambda n: note(n, f"<type>eighth</type><beam>{'continue' if n else 'begin'}</beam>")
    ),
    "syllables in a bar": each(lambda n: note(n, "<lyric><text>la</text></lyric>")),
    "barlines in a bar": each(
        lambda n: note(n) + '<barline location="middle"><repeat direction="backward"/></barline>'
    ),
    "dynamics between staves": between_staves,
    "nested slurs": partial(nested, '<slur type="{}" number="{}"/>'),
    "nested tuplets": partial(nested, '<tuplet type="{}" number="{}"/>'),
    "nested glissandos": partial(nested, '<glissando type="{}" number="{}"/>'),
    "overlapping wedges": partial(lines, '<wedge type="{}" number="{}"/>', "crescendo"),
    "overlapping octave lines": partial(lines, '<octave-shift type="{}" number="{}"/>', "down"),
    "overlapping pedals": partial(lines, '<pedal type="{}" number="{}" line="yes"/>', "start"),
}
# The head of a tune, and what is repeated after it.
TUNES: Final = {
    "bars": ("", "ABcd|"),
    "notes in a bar": ("", "A "),
    "notes under a beam": ("", "A/"),
    "open slurs": ("", "(A|"),
    "decorations on a note": ("", "!trill!"),
    "chord symbols on a note": ("", '"Am"'),
    "overlays": ("A", "&c"),
    "endings": ("|:A", "|1B:|"),
    "inline keys": ("", "[K:D]A[K:F]B|"),
    "verses": ("AB\n", "w:la la\n"),
    "lines": ("", "ABcd|\n"),
    "tunes": ("A\n", "\nX:1\nT:Air\nK:C\nABcd|\n"),
}


def in_a_bar(content: Callable[[int], str], count: int) -> bytes:
    bar = f"<attributes><divisions>1</divisions></attributes>{content(count)}"
    return (
        '<score-partwise><part-list><score-part id="P"><part-name/></score-part></part-list>'
        f'<part id="P"><measure number="1">{bar}</measure></part></score-partwise>'
    ).encode()


def in_a_tune(head: str, piece: str, count: int) -> bytes:
    return f"X:1\nK:C\n{head}{piece * count}A|]\n".encode()


def copied(path: Path, parent: str, tag: str, count: int) -> bytes:
    root = ElementTree.parse(path).getroot()
    holder = next(each for each in root.iter(parent) if each.find(tag) is not None)
    element = holder.findall(tag)[0]
    at = list(holder).index(element)
    holder[at:at] = [deepcopy(element) for _ in range(count - 1)]
    return bytes(ElementTree.tostring(root))


def makers() -> Iterator[tuple[str, Maker]]:
    """Every element of the golden scores too, in the smallest that has it under that parent."""
    for name, content in BARS.items():
        yield name, partial(in_a_bar, content)
    for name, (head, piece) in TUNES.items():
        yield f"ABC: {name}", partial(in_a_tune, head, piece)
    seen = set()
    for path in sorted(GOLDEN.glob("*.musicxml"), key=lambda path: path.stat().st_size):
        for parent in ElementTree.parse(path).iter():
            for child in parent:
                if (pair := (parent.tag, child.tag)) not in seen:
                    seen.add(pair)
                    yield "/".join(pair), partial(copied, path, *pair)


def seconds(source: bytes) -> tuple[float, bool]:
    """To read, arrange, draw and play it; and whether a limit refused it."""
    start = process_time()
    try:
        document = engrave.render(source, transpose="M2", multi_rests=True)
        for page in document.pages:
            page.svg()
        document.midi()
    except engrave.LimitError:
        return process_time() - start, True
    return process_time() - start, False


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks repetition", description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="the smaller number of repeats")
    parser.add_argument("--only", default="", help="just the kinds whose names hold this")
    args = parser.parse_args(arguments)
    tried = refused = steep = 0
    print("| Repeated | Time | Ten times as often | Growth |\n|---|---|---|---|")
    for name, make in makers():
        if args.only not in name:
            continue
        seconds(make(1))  # loads what it needs
        few, _ = seconds(make(args.count))
        many, stopped = seconds(make(10 * args.count))
        too_steep = many > max(LINEAR * few, NEGLIGIBLE)
        tried, refused, steep = tried + 1, refused + stopped, steep + too_steep
        if too_steep or args.only or "/" not in name:
            growth = "refused" if stopped else f"{many / few:.0f}×"
            print(f"| {name} | {few:.3f} s | {many:.3f} s | {growth} |", flush=True)
    print(f"\n{tried} kinds: {refused} refused by a limit, {steep} grew more than {LINEAR:g} times")
    return int(steep > 0)
