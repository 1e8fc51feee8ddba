"""Many scores at once, on any executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent import futures
from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Final, Unpack

from engrave.api import check_fonts
from engrave.batch.job import Recipe, Result, attempt, is_up_to_date, recipe_for
from engrave.batch.plan import Task, plan
from engrave.options import Options, check

# Enough to keep a large cluster busy; few enough that a million scores swamp no scheduler.
_IN_FLIGHT: Final = 2000


def convert(
    sources: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    folder: str | os.PathLike[str],
    format: str | None = None,
    *,
    executor: futures.Executor | None = None,
    thumbnail: int | None = None,
    png_width: int | None = None,
    dpi: float | None = None,
    delta: bool = False,
    update: bool = False,
    progress: Callable[[Result], object] | None = None,
    **options: Unpack[Options],
) -> list[Result]:
    """Engrave files and folders of scores into `folder`, and say how each went, in their order.

    A bad score fails alone. `update` skips those whose output is newer than they are;
    `progress` is called as each finishes. The executor is left running.
    """
    recipe = recipe_for(check(options), format, None, thumbnail, png_width, dpi, delta)
    check_fonts(recipe.choices)
    several = [sources] if isinstance(sources, str | os.PathLike) else sources
    # A worker's current folder need not be ours.
    paths = [Path(source).absolute() for source in several]
    tasks = plan(paths, Path(folder).absolute(), recipe.output.format)
    finished = {}
    own = futures.ThreadPoolExecutor(1)  # it starts no thread unless it is used
    try:
        for result in results(tasks, recipe, executor or own, update):
            finished[result.source] = result
            if progress:
                progress(result)
    finally:
        own.shutdown(cancel_futures=True)
    return [finished[task.source] for task in tasks]


def results(
    tasks: Sequence[Task], recipe: Recipe, executor: futures.Executor, update: bool
) -> Iterator[Result]:
    """As they finish. What has not started is cancelled when the caller stops asking."""
    running: dict[futures.Future[Result], Task] = {}
    done: SimpleQueue[futures.Future[Result]] = SimpleQueue()

    def finished() -> Result:
        future = done.get()
        task = running.pop(future)
        error = futures.CancelledError() if future.cancelled() else future.exception()
        return future.result() if error is None else _crashed(task, error)

    try:
        for task in tasks:
            if update and is_up_to_date(task, recipe):
                yield Result(task.source, skipped=True)
                continue
            try:
                future = executor.submit(partial(attempt, task, recipe))
            except futures.BrokenExecutor as error:
                yield _crashed(task, error)
                continue
            running[future] = task
            future.add_done_callback(done.put)
            while len(running) >= _IN_FLIGHT or not done.empty():
                yield finished()
        while running:
            yield finished()
    finally:
        for future in running:
            future.cancel()


def _crashed(task: Task, error: BaseException) -> Result:
    """A fault of ours, or a worker that died: the rest of a library must still be engraved."""
    return Result(task.source, error=f"{task.source}: unexpected {type(error).__name__}: {error}")
