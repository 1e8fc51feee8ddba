"""Worker processes that can be stopped at any moment, and that die alone.

ProcessPoolExecutor cannot stop one task, fails them all when a worker dies, and has at most 61
workers on Windows. These start afresh, so the host is neither forked nor imported again.
"""

from __future__ import annotations

import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Final, Self, cast

from engrave.batch.job import Made, Recipe
from engrave.diagnostics import LimitError, ScoreWarning

# Ctrl-C reaches the workers too, where it would print a traceback. The arguments are sys.path.
START: Final = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:];"
    " from engrave.batch.worker import serve; serve()"
)

Answer = tuple[Made, tuple[ScoreWarning, ...]]


class WorkerDied(Exception):
    """The system or a fault in a library ended it. That may or may not be the score's doing."""


def died_twice(error: BaseException) -> LimitError:
    cause = error if isinstance(error, WorkerDied) else type(error).__name__
    return LimitError(f"its worker died twice ({cause}); it may need more memory than there is")


def make_within(timeout: float, source: Path | IO[bytes], recipe: Recipe) -> Answer:
    """One score, with the timeout and the second try that it would have in a batch."""
    with Pool(timeout) as pool:
        with suppress(WorkerDied):
            return pool.make(source, recipe)
        try:
            return pool.make(source, recipe)
        except WorkerDied as error:
            raise died_twice(error) from None


class Pool:
    """It has as many workers as there are threads that call `make` at once."""

    def __init__(self, timeout: float | None) -> None:
        self._timeout = timeout
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._all: set[_Worker] = set()
        self._closed = False

    def make(self, source: Path | IO[bytes], recipe: Recipe) -> Answer:
        """As `job.make`. Workers write no file, so one that is stopped leaves nothing behind."""
        worker = self._take()
        try:
            answer = worker.ask((source, recipe), self._timeout)
        finally:
            self._put_back(worker)
        if isinstance(answer, Exception):
            raise answer
        return cast(Answer, answer)

    def _take(self) -> _Worker:
        with self._lock:
            if self._closed:
                raise WorkerDied("the batch was stopped")
            while self._idle:
                if (worker := self._idle.pop()).is_alive():
                    return worker
                self._all.discard(worker)
                worker.close()
            self._all.add(worker := _Worker())
            return worker

    def _put_back(self, worker: _Worker) -> None:
        with self._lock:
            if worker.is_alive() and not self._closed:
                self._idle.append(worker)
                return
            self._all.discard(worker)
        worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """Those at work are killed here, and cleared away by the threads that wait for them."""
        with self._lock:
            self._closed = True
            for worker in self._all:
                worker.kill()
        while self._idle:
            self._idle.pop().close()


class _Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._answers = cast(IO[bytes], self._process.stdout)
        self._ready = self._killed = False

    def ask(self, request: object, timeout: float | None) -> Any:
        alarm = threading.Timer(min(timeout or 0, threading.TIMEOUT_MAX), self.kill)
        try:
            if not self._ready:  # starting up is not the score's time
                pickle.load(self._answers)
                self._ready = True
            if timeout:
                alarm.start()
            pickle.dump(request, self._requests)
            self._requests.flush()
            return pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            late = timeout and self._killed
            self.kill()
            if late:
                raise LimitError(
                    f"stopped after {timeout:g} seconds; the timeout sets this limit"
                ) from None
            raise WorkerDied(_cause(self._process.wait())) from None
        finally:
            alarm.cancel()
            if alarm.is_alive():
                alarm.join()  # or it might kill the next score

    def is_alive(self) -> bool:
        return not self._killed and self._process.poll() is None

    def kill(self) -> None:
        self._killed = True
        self._process.kill()

    def close(self) -> None:
        self.kill()
        with suppress(OSError), self._process:  # which closes its pipes
            pass
        self._process.wait()


def _cause(status: int) -> str:
    return f"killed by signal {-status}" if status < 0 else f"exit status {status}"
