import os
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from little_scores import flawed, put, song

import engrave
from engrave.batch import run
from engrave.batch.plan import plan


def tree(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.*"))


@pytest.fixture
def library(tmp_path):
    folder = tmp_path / "scores"
    put(folder / "a.musicxml")
    put(folder / "bad.xml", "<html></html>")
    put(folder / "op. 1" / "b.XML", flawed())
    for other in ("notes.txt", "._a.xml", "a.midi.xml", "META-INF/container.xml", ".git/c.xml"):
        put(folder / other, "not a score")
    return folder


def assert_converted(results, library, out):
    good, bad, warned = results
    assert good == engrave.Result(library / "a.musicxml", (out / "a.pdf",))
    assert bad.error.startswith(f"{library / 'bad.xml'}: ")
    assert bad.error.count("bad.xml") == 1
    assert len(warned.warnings) == 1
    assert tree(out) == ["a.pdf", "op. 1", "op. 1/b.pdf"]
    assert (out / "a.pdf").read_bytes() == engrave.render(song(), parts="Voice").pdf()


def test_a_tree_is_mirrored_and_a_bad_score_fails_alone(library, tmp_path):
    seen, out = [], tmp_path / "out"
    results = engrave.convert(library, out, "pdf", parts="Voice", progress=seen.append)
    assert_converted(results, library, out)
    assert sorted(seen) == results


def test_dask_runs_a_batch_unchanged(library, tmp_path):
    from distributed import Client, LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        LocalCluster(
            n_workers=1, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **loopback
        ) as cluster,
        Client(cluster) as client,
    ):
        options = {"executor": client.get_executor(), "parts": ["Voice"]}
        results = engrave.convert([library], tmp_path / "out", "pdf", **options)
    assert_converted(results, library, tmp_path / "out")


def test_only_what_changed_is_updated(tmp_path):
    sources = [put(tmp_path / "one.xml"), put(tmp_path / "many.xml", song(20))]

    def skipped():
        results = engrave.convert(sources, tmp_path / "out", update=True, page_size="a6")
        return [result.skipped for result in results]

    assert skipped() == [False, False]
    assert skipped() == [True, True]
    os.utime(tmp_path / "out" / "many-1.svg", (0, 0))
    assert skipped() == [True, False]


def test_a_fault_of_ours_costs_one_score_and_few_wait_at_once(tmp_path, monkeypatch):
    counts = {"submitted": 0, "reported": 0}

    def attempt(task, recipe):
        assert counts["submitted"] - counts["reported"] <= 3
        return engrave.Result(task.source, skipped=bool(1 / int(task.source.stem)))

    class Counting(ThreadPoolExecutor):
        def submit(self, function):
            counts["submitted"] += 1
            return super().submit(function)

    monkeypatch.setattr(run, "attempt", attempt)
    monkeypatch.setattr(run, "_IN_FLIGHT", 3)
    with Counting(2) as pool:
        results = engrave.convert(
            (f"{n}.xml" for n in range(30)),
            tmp_path,
            executor=pool,
            progress=lambda _: counts.update(reported=counts["reported"] + 1),
        )
    assert "ZeroDivisionError" in results[0].error
    assert [result.error for result in results[1:]] == [None] * 29


@pytest.mark.parametrize(
    ("sources", "format", "targets"),
    [
        ("a.xml a.mxl b.mxl", "pdf", "a.xml.pdf a.mxl.pdf b.pdf"),
        ("x/a.xml y/A.xml x/a.xml", "pdf", "a.xml.pdf A.xml~2.pdf"),
        ("a.xml a-1.xml", "pdf", "a.pdf a-1.pdf"),
        ("a.xml a-1.xml", "svg", "a.svg a-1.xml.svg"),
    ],
)
def test_names_that_would_clash_keep_their_suffix(sources, format, targets):
    tasks = plan(map(Path, sources.split()), Path(), format)
    assert [task.target.name for task in tasks] == targets.split()


def test_no_two_scores_can_share_a_file():
    chance, pieces = random.Random(1), ["", "", "-1", "-2", ".xml", ".XML", ".mxl", "~1", "~2"]
    for _ in range(500):
        sources = [Path(str(n), "a" + "".join(chance.choices(pieces, k=3))) for n in range(12)]
        stems = [task.target.stem.lower() for task in plan(sources, Path(), "svg")]
        names = [stem + page for stem in stems for page in ("", "-1", "-2")]
        assert len(set(names)) == 36
