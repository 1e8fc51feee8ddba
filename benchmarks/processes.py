"""Measures whole processes, each alone on its cores."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the most that was resident
    written: float  # megabytes
    said: str


class Command(NamedTuple):
    """It runs in an empty folder, and writes its files there."""

    arguments: Sequence[str | Path]  # after `python`
    cores: int = 1


def engrave(*arguments: str | Path, cores: int = 1) -> Command:
    return Command(("-m", "engrave", "--quiet", *arguments), cores)


def script(name: str, *arguments: str | Path) -> Command:
    return Command((Path(__file__).with_name(f"{name}.py"), *arguments))


def run(command: Command) -> Cost:
    cores = sorted(os.sched_getaffinity(0))[-command.cores :]
    # An installed package has its bytecode.
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        with subprocess.Popen(
            [sys.executable, *command.arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            text=True,
            preexec_fn=partial(os.sched_setaffinity, 0, cores),
        ) as process:
            said = process.stdout.read() if process.stdout else ""
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"failed: python {' '.join(map(str, command.arguments))}")
        written = sum(path.stat().st_size for path in Path(folder).rglob("*") if path.is_file())
    return Cost(seconds, usage.ru_maxrss / 1024, written / 1e6, said.strip())


def in_turn(first: Command, second: Command, runs: int) -> tuple[Cost, Cost, Cost]:
    """The medians of each, and of their ratios. Taking turns evens out the machine's moods."""
    pairs = [(run(first), run(second)) for _ in range(runs)]
    ratios = [
        Cost(a.seconds / b.seconds, a.megabytes / b.megabytes, a.written / (b.written or 1), "")
        for a, b in pairs
    ]
    return _median([a for a, _ in pairs]), _median([b for _, b in pairs]), _median(ratios)


def _median(costs: list[Cost]) -> Cost:
    return Cost(
        median(cost.seconds for cost in costs),
        median(cost.megabytes for cost in costs),
        median(cost.written for cost in costs),
        costs[-1].said,
    )
