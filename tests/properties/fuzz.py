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
from mutating import mutated_abc, mutated_bytes, mutated_tree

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
    {"transpose": "A4"},
    {"transpose": -13},
    {"transpose": "to:Gb"},
    {"concert_pitch": True},
    {"multi_rests": True},
    {"hide": ["lyric", "part-name", "measure-number", "time", "fingering"]},
    {"highlight": "1-2"},
    {"highlight": "1.2-2.1", "highlight_color": "gold"},
    {"spacing": 0.25},
    {"spacing": 4},
    {"bars_per_system": 1},
    {"bars_per_system": 50},
    {"fit_pages": 1},
    {"fit_pages": 3},
    {"style": {"stem_width": 0.3}},
)
OTHER_FORMATS = {
    "pdf": lambda document: document.pdf(),
    "png": lambda document: document.pages[0].png(width=120),
    "midi": lambda document: document.midi(),
    "time map": lambda document: document.time_map(),
    "html": lambda document: document.html(),
}
ABC_SHARE = 0.25
OPUS_SHARE = 0.05  # of the rest
XLINK = "http://www.w3.org/1999/xlink"
CONTAINER = b'<container><rootfiles><rootfile full-path="opus.xml"/></rootfiles></container>'
MOST_MEMORY = 2 * 2**30


class Case(NamedTuple):
    data: bytes
    options: dict
    also: str | None  # a format beside SVG


class Hang(BaseException):
    """Not an Exception, so that nothing on the way can catch it."""


def own_scores():
    patterns = ("golden/*.musicxml", "golden/*.abc", "tests/musixml/duet.*")
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern))


class Corpus(NamedTuple):
    trees: list
    tunes: list  # ABC texts


def parsed(paths):
    parser = etree.XMLParser(remove_comments=True, remove_pis=True, resolve_entities=False)
    return Corpus(
        [etree.fromstring(path.read_bytes(), parser) for path in paths if path.suffix != ".abc"],
        [path.read_text("utf-8", "replace") for path in paths if path.suffix == ".abc"],
    )


def damaged_xml(rng, trees):
    data = mutated_tree(rng, rng.choice(trees), rng.choice(trees))
    if rng.random() < 0.1:
        data = mutated_bytes(rng, rng.choice((bytes, bytes, in_utf16, in_archive))(data))
    return data


def damaged_abc(rng, tunes):
    data = mutated_abc(rng, rng.choice(tunes), rng.choice(tunes))
    return mutated_bytes(rng, data) if rng.random() < 0.1 else data


def damaged_opus(rng, scores):
    """An archive of an opus, an opus within it and their scores. Some links lead nowhere."""
    files = {"a.xml": damaged_xml(rng, scores.trees), "b/c.xml": damaged_xml(rng, scores.trees)}
    if scores.tunes:
        files["d.abc"] = damaged_abc(rng, scores.tunes)
    targets = (*files, *files, "opus.xml", "b/opus.xml", "../a.xml", "c.xml", "gone.xml", "")
    for name in ("opus.xml", "b/opus.xml"):
        opus = etree.Element("opus", nsmap={"xlink": XLINK})
        etree.SubElement(opus, "title").text = "Works"
        for _ in range(rng.randint(1, 4)):
            parent = etree.SubElement(opus, "opus") if rng.random() < 0.2 else opus
            link = {f"{{{XLINK}}}href": rng.choice(targets), "new-page": rng.choice(("yes", "no"))}
            etree.SubElement(parent, rng.choice(("score", "score", "opus-link")), link)
        files[name] = mutated_tree(rng, opus, opus) if rng.random() < 0.3 else etree.tostring(opus)
    return archive_of({"META-INF/container.xml": CONTAINER, **files})


def make_case(scores, seed, number):
    rng = random.Random(f"{seed}/{number}")
    options = {"layout": LAYOUTS[number % 3]}
    if scores.tunes and (not scores.trees or rng.random() < ABC_SHARE):
        data = damaged_abc(rng, scores.tunes)
        options |= {"tune": rng.choice((1, 2))} if rng.random() < 0.05 else {}
    elif rng.random() < OPUS_SHARE:
        data = damaged_opus(rng, scores)
    else:
        data = damaged_xml(rng, scores.trees)
    for more in rng.sample(OPTIONS, rng.choice((0, 0, 0, 1, 1, 2))):
        options |= more
    return Case(data, options, rng.choice(list(OTHER_FORMATS)) if rng.random() < 0.15 else None)


def in_utf16(data):
    return data.decode().encode("utf-16")


def in_archive(data):
    return archive_of({"score.xml": data})


def archive_of(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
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
    score = stem.with_suffix(".score")
    if not score.exists() or len(case.data) < score.stat().st_size:
        stem.parent.mkdir(parents=True, exist_ok=True)
        score.write_bytes(case.data)
        story = "".join(traceback.format_exception(error))
        stem.with_suffix(".txt").write_text(f"case {number}: {case[1:]}\n{story}", "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scores", nargs="*", type=Path, help="plain XML or ABC; by default our own")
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
