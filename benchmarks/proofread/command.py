"""Proofreads a folder of scores, and prints the figures. Exits 1 after any fault in the music."""

from __future__ import annotations

import argparse
import gc
import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Final

from benchmarks.proofread import NotMusicXML, Proof, compare, proofs
from benchmarks.proofread.checks.placing import placed_as_authored
from benchmarks.proofread.copy.parts import read_copy
from benchmarks.proofread.copy.records import Part
from benchmarks.proofread.page.ink import Mark

SUFFIXES: Final = (".xml", ".musicxml", ".mxl")
EXCERPT: Final = 6  # bars

Tally = defaultdict[str, Counter[str]]


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_args(argv)
    found = (file for path in args.paths for file in (path.rglob("*") if path.is_dir() else [path]))
    files = sorted(file for file in found if file.suffix in SUFFIXES and file.is_file())
    if not files:
        _parser().error("there are no scores there")
    gc.set_threshold(200_000)  # it keeps every head of a score, which makes collections slow
    tally: Tally = defaultdict(Counter)
    for file in files:
        try:
            for line in _proofread(file, args, tally):
                print(f"{file}: {line}", file=sys.stderr)
        except Exception as error:  # one score's failure must not cost the figures of the rest
            tally["count"]["skipped" if isinstance(error, NotMusicXML) else "failed"] += 1
            print(f"{file}: {type(error).__name__}: {error}", file=sys.stderr)
    print(json.dumps(_figures(tally), indent=1, ensure_ascii=False))
    return 1 if tally["faults"] or tally["count"]["failed"] else 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks proofread", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="FOLDER", help="scores, or folders of them")
    add("--layout", default="auto", choices=("auto", "encoded", "reflow"))
    add("--transpose", metavar="INTERVAL")
    add("--concert-pitch", action="store_true", default=None)
    add("--multi-rests", action="store_true", default=None)
    add("--hide-empty-staves", action="store_true", default=None)
    views = parser.add_mutually_exclusive_group().add_argument
    views("--excerpts", type=int, metavar="N", help=f"N excerpts of {EXCERPT} bars from each score")
    views("--single-parts", action="store_true", help="each part, chosen by the option `parts`")
    views("--split-parts", action="store_true", help="each player's part")
    add("--music-only", action="store_true", help="skip collisions and the author's places")
    add("-v", "--verbose", action="store_true", help="list collisions and loose slurs too")
    return parser


def _proofread(file: Path, args: argparse.Namespace, tally: Tally) -> Iterator[str]:
    score = file.read_bytes()
    copy = read_copy(score, args.split_parts)
    names = ("layout", "transpose", "concert_pitch", "multi_rests", "hide_empty_staves")
    options = {name: value for name in names if (value := getattr(args, name)) is not None}
    tally["count"]["scores"] += 1
    for view in _views(copy, args):
        for proof in proofs(score, args.split_parts, **options, **view):
            report = compare(copy, proof)
            tally["count"]["pages"] += len(proof.pages)
            tally["read"] += report.read
            tally["explained"] += report.explained
            tally["faults"].update(fault.kind for fault in report.faults)
            shown = "".join(
                f"{k}={proof.options[k]}: " for k in ("parts", "measures") if k in proof.options
            )
            yield from (f"{shown}{fault}" for fault in report.faults)
            if not args.music_only:
                yield from (line for line in _crowding(proof, tally) if args.verbose)
                if proof.options == {"layout": args.layout} and args.layout != "reflow":
                    _places(file.with_suffix(".json"), proof, tally)


def _views(copy: list[Part], args: argparse.Namespace) -> list[dict[str, Any]]:
    """The further options of each rendering of a score."""
    if args.single_parts:
        return [{"parts": [at]} for at, _ in enumerate(copy, 1)]
    if args.excerpts:
        numbers = copy[0].numbers
        plain = [n for n, count in Counter(numbers).items() if count == 1 and n.isdecimal()]
        starts = {len(plain) * at // (args.excerpts + 1) for at in range(1, args.excerpts + 1)}
        runs = (plain[start : start + EXCERPT] for start in sorted(starts))
        return [{"measures": f"{run[0]}-{run[-1]}"} for run in runs if run]
    return [{}]


def _crowding(proof: Proof, tally: Tally) -> Iterator[str]:
    from benchmarks.proofread.checks.crowding import TEXTS, Crowding

    count = tally["count"]
    for number, page in enumerate(proof.pages, 1):
        crowding = Crowding(page)
        count["heads"] += sum(1 for _ in page.content.every("notehead"))
        count["slurs"] += sum(1 for _ in page.content.every("slur"))
        count["measured"] += 1
        for a, b in crowding.collisions():
            count["text" if {a.kind, b.kind} & TEXTS else "symbol"] += 1
            tally["pairs"][" / ".join(sorted((a.kind, b.kind)))] += 1
            yield f"page {number}: {_named(a)} hits {_named(b)}"
        for slur in crowding.loose_slurs():
            count["loose"] += 1
            yield f"page {number}: {_named(slur)} ends far from its note"
        for mark in crowding.off_page():
            count["off"] += 1
            yield f"page {number}: {_named(mark)} leaves the page"


def _named(mark: Mark) -> str:
    return (
        f"{mark.kind}{f' {mark.text!r}' * bool(mark.text)} at {mark.box[0]:.0f}, {mark.box[1]:.0f}"
    )


def _places(reference: Path, proof: Proof, tally: Tally) -> None:
    if reference.exists():
        placed, authored = placed_as_authored(json.loads(reference.read_bytes()), proof.pages)
        tally["placed"] += placed
        tally["authored"] += authored


def _figures(tally: Tally) -> dict[str, object]:
    count = tally["count"]
    figures: dict[str, object] = {
        name: count[name] for name in ("scores", "failed", "skipped", "pages")
    }
    figures |= {name: dict(tally[name].most_common()) for name in ("read", "faults", "explained")}
    if count["measured"]:
        for kind in ("symbol", "text"):
            rate = 1000 * count[kind] / max(count["heads"], 1)
            figures[f"{kind} collisions per 1,000 notes"] = round(rate, 2)
        figures["commonest collisions"] = dict(tally["pairs"].most_common(8))
        figures["loose slurs, percent"] = round(100 * count["loose"] / max(count["slurs"], 1), 2)
        figures["off the page"] = count["off"]
    if tally["authored"]:
        figures["placed as authored, percent"] = {
            kind: round(100 * tally["placed"][kind] / all, 2)
            for kind, all in tally["authored"].items()
        }
    return figures
