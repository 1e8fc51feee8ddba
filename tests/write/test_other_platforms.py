"""Platforms that lack a package, and Windows with its read-only files."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

import engrave
from engrave.write import files

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "golden" / "example.musicxml"


def test_svg_and_pdf_need_neither_bidi_nor_pdfium(tmp_path):
    code = f"""
import sys
sys.modules.update(bidi=None, pypdfium2=None, brotli=None)
import engrave
document = engrave.render({str(EXAMPLE)!r})
document.save({str(tmp_path / "a.pdf")!r})
print(document.pages[0].svg()[:4])
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert (done.stdout, done.stderr) == ("<svg\n", "")
    assert (tmp_path / "a.pdf").read_bytes() == engrave.render(EXAMPLE).pdf()


@pytest.mark.parametrize("suffix", ["png", "jpg", "webp"])
def test_pixels_without_pdfium_are_an_error(tmp_path, monkeypatch, suffix):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    with pytest.raises(engrave.WriteError, match="pip install pypdfium2"):
        engrave.render(EXAMPLE, measures="1").save(tmp_path / f"a.{suffix}")
    assert list(tmp_path.iterdir()) == []


def test_right_to_left_text_without_bidi_is_an_error(monkeypatch):
    monkeypatch.setitem(sys.modules, "bidi", None)
    with pytest.raises(engrave.WriteError, match="pip install python-bidi"):
        engrave.render(ROOT / "golden" / "text-scripts.musicxml").pdf()


@pytest.fixture
def read_only(tmp_path, monkeypatch):
    """A read-only file under Windows's rule: it can be neither replaced nor removed."""

    def refusing(call):
        def guarded(*paths):
            if os.path.exists(paths[-1]) and not os.stat(paths[-1]).st_mode & stat.S_IWRITE:
                raise PermissionError(13, "Access is denied")
            return call(*paths)

        return guarded

    monkeypatch.setattr(os, "replace", refusing(os.replace))
    monkeypatch.setattr(os, "unlink", refusing(os.unlink))
    (path := tmp_path / "song.pdf").write_bytes(b"old")
    path.chmod(0o444)
    return path


def contents(folder):
    return [(path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) for path in folder.iterdir()]


def test_a_read_only_file_is_replaced_and_stays_read_only(read_only):
    files.save([(read_only, b"new")])
    assert contents(read_only.parent) == [(b"new", 0o444)]


def test_one_that_is_open_elsewhere_stays_as_it_was(read_only, monkeypatch):
    def in_use(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "replace", in_use)
    with pytest.raises(engrave.WriteError, match="Access is denied"):
        files.save([(read_only, b"new")])
    assert contents(read_only.parent) == [(b"old", 0o444)]
