"""A batch from the command line."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Final

from engrave.batch.job import Recipe, Result
from engrave.batch.plan import SCORE_SUFFIXES, Task, plan
from engrave.batch.run import results
from engrave.cli.report import FAILED, Report

_RECORDS_BETWEEN_COLLECTIONS: Final = 200_000  # a few songs: memory stays flat, at little cost


def many(args: Namespace, recipe: Recipe, report: Report) -> int:
    tasks = plan(map(Path, args.inputs), Path(args.output), recipe.output.format)
    if not tasks:
        report.error(f"{', '.join(args.inputs)}: no scores found ({', '.join(SCORE_SUFFIXES)})")
        return FAILED
    jobs = min(args.jobs or os.cpu_count() or 1, len(tasks))
    if jobs > 1:  # a long score that came last would leave the other workers idle
        tasks = sorted(tasks, key=_size, reverse=True)
    with _workers(jobs) as pool:
        finished = results(tasks, recipe, pool, args.update)
        if sys.stderr.isatty() and not report.quiet:
            finished = _with_progress_bar(finished, len(tasks), report)
        for result in finished:
            report.add(result)
    report.summarise()
    return report.status


def _size(task: Task) -> int:
    try:
        return task.source.stat().st_size
    except OSError:
        return 0  # its worker will say what is wrong


@contextmanager
def _workers(count: int) -> Iterator[ProcessPoolExecutor]:
    """Even one job has a process of its own, which Ctrl-C can end at once."""
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, initializer=_start_worker)
    try:
        yield pool
    except (KeyboardInterrupt, BrokenPipeError):
        workers = set(multiprocessing.active_children()) - others
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # it would print a traceback
    gc.set_threshold(_RECORDS_BETWEEN_COLLECTIONS)
    gc.enable()


def _with_progress_bar(finished: Iterator[Result], total: int, report: Report) -> Iterator[Result]:
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # no thread, since workers are about to be forked

    plain, report.write = report.write, lambda line: Bar.write(line, file=sys.stderr)
    yield from Bar(finished, total=total, unit="score", leave=False, file=sys.stderr)
    report.write = plain
