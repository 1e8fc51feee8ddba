"""Many scores at once, on any executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent import futures
from contextlib import closing
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Final, Unpack

from engrave.api import check_fonts
from engrave.batch.job import Recipe, Result, attempt, check_timeout, is_up_to_date, recipe_for
from engrave.batch.plan import Task, plan
from engrave.batch.pool import Pool, WorkerDied, died_twice
from engrave.options import Options, check

# Enough to keep a large cluster busy; few enough that a million scores swamp no scheduler.
_IN_FLIGHT: Final = 2000

_Work = Callable[[int, Task], Result]  # which time it is tried, and what


def convert(
    sources: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    folder: str | os.PathLike[str],
    format: str | None = None,
    *,
    executor: futures.Executor | None = None,
    thumbnail: int | str | tuple[int, int] | None = None,
    png_width: int | None = None,
    dpi: float | None = None,
    delta: bool = False,
    split_parts: bool = False,
    update: bool = False,
    timeout: float | None = None,
    progress: Callable[[Result], object] | None = None,
    **options: Unpack[Options],
) -> list[Result]:
    """Engrave files and folders of scores into `folder`, and say how each went, in their order.

    A bad score fails alone, as does one that takes more than `timeout` seconds. `update` skips
    those whose output is newer than they are; `progress` is called as each finishes. The executor
    is left running.
    """
    recipe = recipe_for(check(options), format, None, thumbnail, png_width, dpi, delta, split_parts)
    check_timeout(timeout)
    check_fonts(recipe.choices)
    several = [sources] if isinstance(sources, str | os.PathLike) else sources
    # A worker's current folder need not be ours.
    paths = [Path(source).absolute() for source in several]
    tasks = plan(paths, Path(folder).absolute(), recipe.output.format)
    finished = {}
    with closing(results(tasks, recipe, executor, update, timeout)) as stream:
        for result in stream:
            finished[result.source] = result
            if progress:
                progress(result)
    return [finished[task.source] for task in tasks]


def results(
    tasks: Sequence[Task],
    recipe: Recipe,
    executor: futures.Executor | None,
    update: bool,
    timeout: float | None = None,
    jobs: int = 0,
) -> Generator[Result, None, None]:
    """As they finish. Closing it cancels what has not started, and stops our own workers.

    With no executor there are `jobs` processes; or none, unless a timeout needs one.
    """
    due = []
    for task in tasks:
        if update and is_up_to_date(task, recipe):
            yield Result(task.source, skipped=True)
        else:
            due.append(task)
    if executor is not None:
        due = yield from _twice(due, executor, partial(_remote, recipe, timeout))
        # A broken executor cannot be mended, so workers of our own take its place.
        jobs = getattr(executor, "_max_workers", 1)
    if not (jobs or timeout):  # some Pythons, such as Pyodide, can start no thread
        yield from (_work(recipe, None, 1, task) for task in due)
        return
    threads = futures.ThreadPoolExecutor(jobs or 1)  # it starts no thread unless it is used
    try:
        with Pool(timeout) as pool:
            yield from _twice(due, threads, partial(_work, recipe, pool))
    finally:
        threads.shutdown(cancel_futures=True)


def _twice(
    tasks: list[Task], executor: futures.Executor, work: _Work
) -> Generator[Result, None, list[Task]]:
    """A score whose worker dies is tried again, alone. Returns what a broken executor left."""
    lost = yield from _once(tasks, executor, partial(work, 1), _IN_FLIGHT)
    if any(isinstance(error, futures.BrokenExecutor) for error in lost.values()):
        return list(lost)
    lost = yield from _once(list(lost), executor, partial(work, 2), 1)
    for task, error in lost.items():
        yield Result(task.source, error=f"{task.source}: {died_twice(error)}")
    return []


def _once(
    tasks: list[Task], executor: futures.Executor, work: Callable[[Task], Result], at_once: int
) -> Generator[Result, None, dict[Task, BaseException]]:
    """Returns the tasks that the executor lost, each with its excuse."""
    running: dict[futures.Future[Result], Task] = {}
    done: SimpleQueue[futures.Future[Result]] = SimpleQueue()
    lost: dict[Task, BaseException] = {}

    def finished() -> Iterator[Result]:
        future = done.get()
        task = running.pop(future)
        if future.cancelled():
            yield _crashed(task, futures.CancelledError())
        elif error := future.exception():
            lost[task] = error
        else:
            yield future.result()

    try:
        for task in tasks:
            try:
                future = executor.submit(partial(work, task))
            except futures.BrokenExecutor as error:
                lost[task] = error
                continue
            running[future] = task
            future.add_done_callback(done.put)
            while len(running) >= at_once or not done.empty():
                yield from finished()
        while running:
            yield from finished()
    finally:
        for future in running:
            future.cancel()
    return lost


def _remote(recipe: Recipe, timeout: float | None, time: int, task: Task) -> Result:
    """Another's worker cannot be stopped, so under a timeout it hands the score to one of ours."""
    with Pool(timeout) as pool:
        return _work(recipe, pool if timeout else None, time, task)


def _work(recipe: Recipe, pool: Pool | None, time: int, task: Task) -> Result:
    """`time` tells a second try from the first, or Dask would answer it from memory."""
    try:
        return attempt(task, recipe, pool.make) if pool else attempt(task, recipe)
    except WorkerDied:
        raise
    except Exception as error:
        return _crashed(task, error)


def _crashed(task: Task, error: BaseException) -> Result:
    """A fault of ours: the rest of a library must still be engraved."""
    return Result(task.source, error=f"{task.source}: unexpected {type(error).__name__}: {error}")
