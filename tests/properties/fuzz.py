"""Renders damaged copies of the golden scores. Only an EngraveError may come out, and in time.

    python tests/properties/fuzz.py --cases 100000 --seed 1 --save failures

A case is fixed by the scores, the seed and its number: `--first N --cases 1` runs it again.
"""

import argparse
import io
import random
import signal
import sys
import traceback
import zipfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from lxml import etree
from mutating import mutated_bytes, mutated_tree

import engrave

ROOT = Path(__file__).parents[2]
sys.path.append(str(ROOT / "tests" / "layout"))  # pytest does this, but not a run by hand
from soundness import assert_finite  # noqa: E402

LAYOUTS = ("auto", "encoded", "reflow")
OPTIONS = (
    {"page_size": "a6"},
    {"page_size": "40x40", "margins": 0},
    {"width": 20},
    {"width": 600},
    {"staff_size": 1},
    {"staff_size": 40},
    {"measures": "2-"},
    {"measures": 1},
    {"parts": [1]},
    {"pages": 1},
    {"incipit": True},
    {"crop": True},
    {"title": False},
    {"hide_empty_staves": True},
    {"music_font": "Leland"},
    {"text_font": "Liberation Sans"},
    {"ink": "navy", "background": "ivory"},
)
OTHER_FORMATS = {
    "pdf": lambda document: document.pdf(),
    "png": lambda document: document.pages[0].png(width=120),
    "midi": lambda document: document.midi(),
    "time map": lambda document: document.time_map(),
}
MOST_MEMORY = 2 * 2**30


class Case(NamedTuple):
    data: bytes
    options: dict
    also: str | None  # a format beside SVG


class Hang(BaseException):
    """Not an Exception, so that nothing on the way can catch it."""


def own_scores():
    return sorted([*ROOT.glob("golden/*.musicxml"), *ROOT.glob("tests/musixml/duet.*")])


def parsed(paths):
    parser = etree.XMLParser(remove_comments=True, remove_pis=True, resolve_entities=False)
    return [etree.fromstring(path.read_bytes(), parser) for path in paths]


def make_case(scores, seed, number):
    rng = random.Random(f"{seed}/{number}")
    data = mutated_tree(rng, rng.choice(scores), rng.choice(scores))
    if rng.random() < 0.1:
        data = mutated_bytes(rng, rng.choice((bytes, bytes, in_utf16, in_archive))(data))
    options = {"layout": LAYOUTS[number % 3]}
    for more in rng.sample(OPTIONS, rng.choice((0, 0, 0, 1, 1, 2))):
        options |= more
    return Case(data, options, rng.choice(list(OTHER_FORMATS)) if rng.random() < 0.15 else None)


def in_utf16(data):
    return data.decode().encode("utf-16")


def in_archive(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo("score.xml"), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


@contextmanager
def deadline(seconds):
    """Counts processor time, so that a busy machine is not taken for a hang. Not on Windows."""

    def give_up(*_):
        raise Hang(f"still at work after {seconds} s")

    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def run(case, seconds=10):
    """Returns "rendered" or "refused". Whatever it raises is a fault."""
    try:
        with deadline(seconds):
            document = engrave.render(case.data, **case.options)
            for page in document.pages:
                svg = page.svg()
                assert_finite(svg)
                etree.fromstring(svg, etree.XMLParser(huge_tree=True))
            if case.also:
                OTHER_FORMATS[case.also](document)
    except engrave.EngraveError as error:
        assert "\n" not in str(error), "the message has several lines"
        return "refused"
    return "rendered"


def signature(error):
    """The kind of error, and the engine's last function on the way to it."""
    frames = traceback.extract_tb(error.__traceback__)
    package = str(Path(engrave.__file__).parent)
    last = ([frame for frame in frames if frame.filename.startswith(package)] or frames)[-1]
    return f"{type(error).__name__}-{Path(last.filename).stem}-{last.name.strip('<>')}"


def save(case, number, error, stem):
    """Keeps the smallest case of each kind, with its options and traceback."""
    score = stem.with_suffix(".musicxml")
    if not score.exists() or len(case.data) < score.stat().st_size:
        stem.parent.mkdir(parents=True, exist_ok=True)
        score.write_bytes(case.data)
        story = "".join(traceback.format_exception(error))
        stem.with_suffix(".txt").write_text(f"case {number}: {case[1:]}\n{story}", "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scores", nargs="*", type=Path, help="plain XML; by default our own")
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each case")
    parser.add_argument("--save", type=Path, default=Path("fuzz-failures"), metavar="FOLDER")
    args = parser.parse_args()
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    scores, outcomes = parsed(args.scores or own_scores()), Counter()
    for number in range(args.first, args.first + args.cases):
        case = make_case(scores, args.seed, number)
        try:
            outcomes[run(case, args.timeout)] += 1
        except (Exception, Hang) as error:
            outcomes[signature(error)] += 1
            save(case, number, error, args.save / signature(error))
        if outcomes.total() % 1000 == 0 or outcomes.total() == args.cases:
            print(f"{outcomes.total()} cases: {dict(outcomes.most_common())}", flush=True)
    return int(bool(outcomes.keys() - {"rendered", "refused"}))


if __name__ == "__main__":
    sys.exit(main())
