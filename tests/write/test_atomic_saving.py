import os
import stat

import pytest

from engrave.diagnostics import WriteError
from engrave.write import files

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_a_failure_harms_no_old_file_and_leaves_no_new_one(tmp_path):
    old = tmp_path / "song-1.svg"
    old.write_bytes(b"old")
    (tmp_path / "song-3.svg").mkdir()
    with pytest.raises(WriteError, match=r"song-3\.svg"):
        files.save(files.named(tmp_path / "song.svg", {1: b"a", 2: b"b", 3: b"c"}))
    assert old.read_bytes() == b"old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["song-1.svg", "song-3.svg"]


def test_an_interruption_leaves_nothing(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        files.save([(tmp_path / "song.pdf", b"new")])
    assert list(tmp_path.iterdir()) == []


@posix
def test_links_and_permissions_survive(tmp_path):
    real, link = tmp_path / "real.pdf", tmp_path / "link.pdf"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    files.save([(link, b"new")])
    assert link.is_symlink()
    assert (real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (b"new", 0o640)


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        files.save([(pipe, b"music")])
        assert reader.read() == b"music"
    assert pipe.is_fifo()
