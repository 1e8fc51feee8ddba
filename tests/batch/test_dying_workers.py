"""Workers that are killed or never finish. A named pipe is a score that takes for ever."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from stat import S_IWUSR

import psutil
import pytest

import engrave
from engrave.batch import pool
from engrave.cli import main

pytestmark = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="reads /proc")

TUNE = "X:1\nK:C\nCDEF|\n"


def put(path):
    path.parent.mkdir(exist_ok=True)
    path.write_text(TUNE)


@pytest.fixture
def folder(tmp_path):
    for name in "ac":
        put(tmp_path / "in" / f"{name}.xml")
    os.mkfifo(tmp_path / "in" / "b.xml")
    return tmp_path / "in"


def readers_of(pipe):
    """The processes, among those that this test started, that are reading the pipe."""
    for child in psutil.Process().children(recursive=True):
        with suppress(OSError):
            links = Path(f"/proc/{child.pid}/fd").iterdir()
            if any(reads(link, pipe) for link in links):
                yield child


def reads(link, pipe):
    """Not a fork that inherits our own writer, nor the reader of a file in the pipe's place."""
    return os.readlink(link) == str(pipe) and not link.lstat().st_mode & S_IWUSR and link.is_fifo()


@contextmanager
def killing(pipe, times, then_feed=False):
    """Kills every worker that starts to read the pipe, and expects so many."""
    killed, done = set(), threading.Event()

    def run():
        while not done.wait(0.01):
            for victim in set(readers_of(pipe)) - killed:
                killed.add(victim)
                if then_feed:
                    pipe.unlink()
                    put(pipe)
                victim.kill()

    killer = threading.Thread(target=run, daemon=True)
    with pipe.open("r+b", buffering=0):  # a reader then opens it at once, and waits for bytes
        killer.start()
        try:
            yield
        finally:
            done.set()
            killer.join()
    assert len(killed) == times


def written(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_only_a_score_that_kills_its_worker_twice_fails(folder, tmp_path, capsys, jobs):
    with killing(folder / "b.xml", 2):
        assert main([str(folder), "-o", str(tmp_path / "out"), "-j", jobs]) == 1
    said = capsys.readouterr().err
    assert "b.xml: its worker died twice (killed by signal 9)" in said
    assert "2 done, 1 failed" in said
    assert written(tmp_path / "out") == ["a.svg", "c.svg"]


def test_a_worker_that_is_killed_once_costs_no_score(folder, tmp_path):
    with killing(folder / "b.xml", 1, then_feed=True):
        assert main([str(folder), "-o", str(tmp_path / "out")]) == 0
    assert written(tmp_path / "out") == ["a.svg", "b.svg", "c.svg"]


def test_a_callers_broken_pool_is_replaced(folder, tmp_path):
    with ProcessPoolExecutor(1) as executor:
        executor.submit(int).result()  # so that it forks before there is another thread
        with killing(folder / "b.xml", 1, then_feed=True):
            results = engrave.convert(folder, tmp_path / "out", executor=executor)
    assert [result.error for result in results] == [None] * 3


def test_a_dask_worker_that_dies_costs_only_its_score(folder, tmp_path):
    import dask
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    scheduler = {"dashboard_address": "127.0.0.1:0"}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        LocalCluster(1, 1, scheduler_kwargs=scheduler, **loopback) as cluster,
        Client(cluster) as client,
        killing(folder / "b.xml", 2),
    ):
        results = engrave.convert(folder, tmp_path / "out", executor=client.get_executor())
    assert [bool(result.error) for result in results] == [False, True, False]
    assert "died twice (KilledWorker)" in results[1].error


@pytest.mark.parametrize("executor", [None, ThreadPoolExecutor(1)])
def test_a_score_that_never_finishes_is_stopped(folder, tmp_path, executor):
    before = set(psutil.Process().children())
    (result,) = engrave.convert(folder / "b.xml", tmp_path / "out", executor=executor, timeout=0.2)
    assert "b.xml: stopped after 0.2 seconds" in result.error
    assert set(psutil.Process().children()) <= before


def test_the_batch_goes_on_after_a_timeout(folder, tmp_path, monkeypatch):
    ask = pool._Worker.ask

    def patient(worker, request, timeout):  # the others get all the time that they need
        return ask(worker, request, timeout if request[0].stem == "b" else 600)

    monkeypatch.setattr(pool._Worker, "ask", patient)
    assert main([str(folder), "-o", str(tmp_path / "out"), "--timeout", "0.2"]) == 1
    assert written(tmp_path / "out") == ["a.svg", "c.svg"]


def test_one_file_has_a_timeout_too(folder, tmp_path, capsys):
    out = tmp_path / "song.svg"
    assert main([str(folder / "b.xml"), "-o", str(out), "--timeout", "0.2"]) == 1
    assert ("stopped after 0.2 seconds" in capsys.readouterr().err, out.exists()) == (True, False)
    assert main([str(folder / "a.xml"), "-o", str(out), "--timeout", "600"]) == 0
    assert out.read_text() == engrave.render(TUNE).pages[0].svg()


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "5", True])
def test_a_timeout_is_some_seconds(tmp_path, timeout):
    with pytest.raises(engrave.OptionError, match="give seconds"):
        engrave.convert([], tmp_path, timeout=timeout)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_its_batch(folder, tmp_path, stop):
    command = [sys.executable, "-m", "engrave", folder / "b.xml", "-o", f"{tmp_path}/"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as batch, (folder / "b.xml").open("wb"):
        batch.send_signal(stop)
        # The pipe ends only when the worker, which shares it, has gone too.
        assert batch.communicate(timeout=60)[1] == b""


def test_a_job_for_each_of_more_cores_than_windows_can_wait_for(tmp_path, monkeypatch):
    cores = 70
    together = threading.Barrier(cores, timeout=60)

    def make(self, source, recipe):
        together.wait()
        return {"": {1: b""}}, ()

    monkeypatch.delattr(os, "sched_getaffinity")
    monkeypatch.setattr(os, "cpu_count", lambda: cores)
    monkeypatch.setattr(pool.Pool, "make", make)
    assert main([*(f"{n}.xml" for n in range(cores)), "-o", f"{tmp_path}/", "-j", "0"]) == 0
