"""A batch from the command line."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from engrave.batch.job import Recipe, Result
from engrave.batch.plan import SCORE_SUFFIXES, Task, plan
from engrave.batch.run import results
from engrave.cli.report import FAILED, Report


def many(args: Namespace, recipe: Recipe, report: Report) -> int:
    folder = Path(args.output) if args.output else None
    tasks = plan(map(Path, args.inputs), folder, recipe.output.format)
    if not tasks:
        report.error(f"{', '.join(args.inputs)}: no scores found ({', '.join(SCORE_SUFFIXES)})")
        return FAILED
    jobs = min(args.jobs or _cores(), len(tasks))
    if jobs > 1:  # a long score that came last would leave the other workers idle
        tasks = sorted(tasks, key=_size, reverse=True)
    # Even one job has a process of its own, which Ctrl-C can end at once.
    with closing(results(tasks, recipe, None, args.update, args.timeout, jobs)) as finished:
        watched = sys.stderr.isatty() and not report.quiet
        for result in _with_progress_bar(finished, len(tasks), report) if watched else finished:
            report.add(result)
    report.summarise()
    return report.status


def _cores() -> int:
    """Those that we may use, which in a container or a cluster's job may be few of all."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _size(task: Task) -> int:
    try:
        return task.source.stat().st_size
    except OSError:
        return 0  # its worker will say what is wrong


def _with_progress_bar(finished: Iterator[Result], total: int, report: Report) -> Iterator[Result]:
    from tqdm import tqdm

    plain, report.write = report.write, lambda line: tqdm.write(line, file=sys.stderr)
    yield from tqdm(finished, total=total, unit="score", leave=False, file=sys.stderr)
    report.write = plain
