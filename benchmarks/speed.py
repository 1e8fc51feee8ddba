"""Runs engrave and Verovio in turn as whole processes, and prints the medians. Needs Linux."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.growth import EXAMPLE, multiplied
from benchmarks.processes import Command, engrave, in_turn, run, script

UNITS = {"seconds": "s", "megabytes": "MB", "written": "MB"}
IMPORT = "import time; t = time.perf_counter(); import engrave; print(time.perf_counter() - t)"


def compare(ours: Command, theirs: Command, runs: int, **rows: str) -> None:
    """Each keyword names a field of Cost, and gives the title of its row."""
    first, second, ratio = in_turn(ours, theirs, runs)
    for field, title in rows.items():
        a, b = (f"{getattr(cost, field):.3g} {UNITS[field]}" for cost in (first, second))
        stages = first.said if field == "seconds" else ""
        print(f"| {title} | {a} | {b} | {getattr(ratio, field):.2f} | {stages} |", flush=True)


def beside_verovio(songs: list[Path], large: Path, piano: list[Path], runs: int) -> None:
    print("| Work | engrave | Verovio | Ratio | Our stages |\n|---|---|---|---|---|")
    compare(
        engrave(large, "--layout", "reflow", "-o", "page.svg"),
        script("with_verovio", "svg", large),
        runs,
        seconds="Large score to SVG, command line",
        megabytes="… peak memory",
    )
    compare(
        script("with_engrave", "svg", large),
        script("with_verovio", "svg", large),
        runs,
        seconds="Large score to SVG, from code",
        megabytes="… peak memory",
    )
    compare(
        script("with_engrave", "svg", *songs),
        script("with_verovio", "svg", *songs),
        runs,
        seconds="All songs to SVG, one process",
        written="… size of the files",
    )
    if piano:
        readable = run(script("with_verovio", "list", *piano)).said.splitlines()
        piano = [score for score in piano if str(score) in readable]
        compare(
            script("with_engrave", "svg", *piano),
            script("with_verovio", "svg", *piano),
            runs,
            seconds=f"The {len(piano)} piano scores that Verovio reads, to SVG",
        )
    compare(
        script("with_engrave", "pdf", *songs),
        script("with_verovio", "pdf", *songs),
        1,  # CairoSVG takes minutes, and the ratio is far from any doubt
        seconds="All songs to PDF (Verovio with cairosvg)",
    )
    by_size = sorted(songs, key=lambda song: song.stat().st_size)
    for size, song in (("smallest", by_size[0]), ("median", by_size[len(songs) // 2])):
        compare(
            engrave(song, "-o", "page.svg"),
            script("with_verovio", "svg", song),
            runs * 3,
            seconds=f"The {size} song, cold command line",
        )
    compare(
        engrave(large, "--thumbnail", "300", "-o", "page.png"),
        script("with_verovio", "first", large),
        runs,
        seconds="Thumbnail of the large score (Verovio: page 1)",
    )


def alone(songs: list[Path], runs: int) -> None:
    print("\n| Work | More | Less | Ratio | |\n|---|---|---|---|---|")
    with TemporaryDirectory() as folder:
        # Both are large enough that starting up hides nothing.
        for what, more, less in (("bars", (200, 1), (20, 1)), ("parts", (20, 10), (20, 1))):
            compare(
                engrave(multiplied(Path(folder), *more), "-o", "page.svg"),
                engrave(multiplied(Path(folder), *less), "-o", "page.svg"),
                runs,
                seconds=f"Ten times the {what}",
                megabytes="… peak memory",
            )
    batch = (*map(str, songs), "--format", "svg", "-o", "pages/")
    compare(
        engrave(*batch, "--jobs", "1", cores=2),
        engrave(*batch, "--jobs", "2", cores=2),
        runs,
        seconds="All songs, one job against two",
    )
    imports = [float(run(Command(("-c", IMPORT))).said) for _ in range(runs)]
    print(f"\n`import engrave`: {median(imports) * 1000:.1f} ms")
    print(f"Two bars in a warm process: {run(script('two_bars')).said}")
    print(f"Rendering again and again: {run(script('repeatedly', EXAMPLE)).said}")


def scores_in(folder: Path) -> list[Path]:
    found = sorted(folder.resolve().rglob("*"))
    return [path for path in found if path.suffix in (".mxl", ".musicxml", ".xml")]


def main(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("songs", type=Path, help="a folder of short scores")
    parser.add_argument("large", type=Path, help="one long score")
    parser.add_argument("--piano", type=Path, help="a folder of dense piano scores")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args(arguments)
    songs, piano = scores_in(args.songs), scores_in(args.piano) if args.piano else []
    if not songs:
        parser.error(f"there are no scores in {args.songs}")
    run(engrave(songs[0], "--thumbnail", "300", "-o", "page.png"))  # fills the caches of files
    beside_verovio(songs, args.large.resolve(), piano, args.runs)
    alone(songs, args.runs)
    return 0
