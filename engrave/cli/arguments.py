"""The command line's words."""

from __future__ import annotations

import argparse
from typing import Final

from engrave import __version__
from engrave.formats import FORMATS
from engrave.options import OPTIONS

_EXAMPLES: Final = """\
examples:
  engrave song.mxl -o song.pdf
  engrave song.mxl -f pdf                       song.pdf, beside it
  engrave song.mxl -o low.pdf --transpose -m3
  engrave score.mxl --split-parts -o parts/ -f pdf
  engrave song.mxl -o song.svg                  several pages: song-1.svg, song-2.svg, ...
  engrave song.mxl -o song.html --width 180     one continuous picture in a web page
  engrave song.mxl -o song.mid
  engrave song.mxl -o bars.png --measures 5-12 --parts Voice --crop --dpi 300
  engrave - -o - --format svg --pages 1 < song.mxl
  engrave scores/ -o pdfs/ --format pdf --jobs 4 --update
  engrave scores/ -o thumbs/ --thumbnail 300 --incipit

exit status: 0 done, 1 an input failed (or warned, with --strict), 2 wrong usage"""


def parser() -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(
        prog="engrave",
        usage="%(prog)s INPUT [INPUT ...] [-o OUTPUT] [options]",
        description="Engrave MusicXML and ABC scores.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = result.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a score, a folder of them, or - for stdin")
    add("--version", action="version", version=f"engrave {__version__}")

    add = result.add_argument_group("output").add_argument
    add("-o", "--output", help="a file, a folder, or - for stdout (default: beside each score)")
    add("-f", "--format", help=f"{', '.join(FORMATS)} (default: by the suffix, else svg)")
    add("--thumbnail", metavar="PIXELS", help="page 1 alone, as a PNG: 300 wide, or in 256x256")
    add("--split-parts", action="store_true", help="a file for each player")
    add("--list-parts", action="store_true", help="print each part's position, id and name")
    add("--png-width", type=int, metavar="PIXELS", help="the width of each PNG")
    add("--dpi", type=float, help="the resolution of each PNG (default 150)")
    add("--delta", action="store_true", help="delta times in MIDI XML, not absolute ones")

    lengths = "Lengths are millimetres, or carry a unit: 7in, 18cm, 20pt, 600px."
    add = result.add_argument_group("engraving", lengths).add_argument
    for name, (_, metavar, explanation) in OPTIONS.items():
        word = f"--{name.replace('_', '-')}"
        if metavar:
            add(word, metavar=metavar, help=explanation)
        else:
            add(word, action=argparse.BooleanOptionalAction, help=explanation)

    add = result.add_argument_group("running").add_argument
    add("-j", "--jobs", type=int, default=1, metavar="N", help="scores at once; 0 for one per core")
    add("--timeout", type=float, metavar="SECONDS", help="fail a score that takes longer")
    add("-u", "--update", action="store_true", help="skip scores whose output is up to date")
    add("-q", "--quiet", action="store_true", help="print errors only")
    add("--strict", action="store_true", help="exit 1 after any warning")
    add(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=NUMBER",
        help="change a limit on input, such as image_pixels=400000000",
    )
    return result
