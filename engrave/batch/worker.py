"""A process of our own that engraves the scores sent to its standard input, one at a time."""

from __future__ import annotations

import gc
import os
import pickle
import threading
from queue import SimpleQueue
from typing import IO, Any

from engrave.batch.job import make
from engrave.diagnostics import EngraveError


def serve() -> None:
    """Say that it is ready, and then answer each request with what it made or with an error."""
    requests: SimpleQueue[Any] = SimpleQueue()
    # Nothing else may read or write these two pipes.
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    null = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1):
        os.dup2(null, descriptor)
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    gc.disable()  # a score has hardly a cycle, so they are looked for only between scores
    gc.freeze()
    _answer(answers, None)
    while True:
        _answer(answers, _attempt(*requests.get()))
        gc.collect(0)


def _listen(source: IO[bytes], requests: SimpleQueue[Any]) -> None:
    """The pipe closes when the batch ends or is killed, and no worker outlives it."""
    try:
        while True:
            requests.put(pickle.load(source))
    finally:
        os._exit(0)


def _attempt(*request: Any) -> object:
    try:
        return make(*request)
    except EngraveError as error:
        return error
    except Exception as error:  # which may not survive pickling
        return RuntimeError(f"{type(error).__name__}: {error}")


def _answer(pipe: IO[bytes], answer: object) -> None:
    try:
        pickle.dump(answer, pipe)
        pipe.flush()
    except OSError:
        os._exit(0)
