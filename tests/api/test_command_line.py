import io
import os
import select
import signal
import subprocess
import sys

import pytest
from little_scores import flawed, put, song
from PIL import Image

import engrave
from engrave.cli import main

COMMAND = [sys.executable, "-m", "engrave"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "song.xml")
    return tmp_path


@pytest.fixture
def run(capsysbinary):
    def run(line):
        try:
            status = main(line.split())
        except SystemExit as exit:
            status = exit.code
        out, err = capsysbinary.readouterr()
        return status, out, err.decode()

    return run


def test_options_mean_what_they_do_in_python(run, folder):
    line = "song.xml -o a.pdf --measures -2 --parts Voice --no-title --crop --staff-size 5mm"
    assert run(line) == (0, b"", "")
    doc = engrave.render(song(), measures="1-2", parts=1, title=False, crop=True, staff_size=5)
    assert (folder / "a.pdf").read_bytes() == doc.pdf()


def test_standard_input_to_standard_output(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(song().encode())))
    assert run("- -o -") == (0, engrave.render(song()).pages[0].svg().encode(), "")


def test_help_and_version(run):
    assert run("--version")[:2] == (0, f"engrave {engrave.__version__}\n".encode())
    assert b"engrave song.mxl -o song.pdf" in run("--help")[1]


@pytest.mark.parametrize(
    ("line", "status", "told"),
    [
        ("missing.xml -o a.svg", 1, "missing.xml"),
        ("song.xml -o nowhere/a.svg", 1, "cannot write nowhere"),
        ("song.xml -o song.xml --format svg", 1, "its own input"),
        ("song.xml -o a.png --limit image-pixels=100", 1, "image_pixels"),
        ("song.xml -o a.png --limit pixels=100", 2, "image_pixels"),
        ("song.xml -o a.doc", 2, ".svg, .pdf"),
        ("song.xml -o a.svg --layout tight", 2, "auto, encoded, reflow"),
        ("song.xml -o a.svg --measures 9", 2, "bars are 1-4"),
        ("song.xml -o a.svg --thumbnail 100", 2, "is a PNG"),
        ("song.xml -o a.svg --music-font Comic", 2, "Bravura, Leland"),
        ("song.xml -o - --page-size 60x60", 2, "--pages"),
        ("song.xml song.xml -o a.pdf", 2, "into a folder"),
        ("- song.xml -o out/", 2, "standard input"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(run, folder, line, status, told):
    code, out, err = run(line)
    assert (code, out, err.count("\n")) == (status, b"", 1)
    assert told in err
    assert os.listdir(folder) == ["song.xml"]
    assert (folder / "song.xml").read_text() == song()


def test_warnings_quiet_and_strict(run, folder):
    put(folder / "song.xml", flawed())
    status, _, err = run("song.xml -o a.svg")
    assert (status, err.count("\n")) == (0, 1)
    assert err.startswith("engrave: song.xml: warning: ")
    assert run("song.xml -o a.svg --quiet") == (0, b"", "")
    assert run("song.xml -o a.svg --strict") == (1, b"", err)


def test_nothing_reaches_the_terminal_as_a_command(run):
    assert "\x1b" not in run("\x1b[2J.xml -o a.svg")[2]


def test_midi_and_midi_xml_convert_to_each_other(run, folder):
    assert run("song.xml -o a.mid")[0] == 0
    assert run("a.mid -o b.xml --format midixml --delta")[0] == 0
    assert run("b.xml -o c.mid")[0] == 0
    assert (folder / "b.xml").read_text() == engrave.render(song()).midixml(delta=True)
    assert (folder / "c.mid").read_bytes() == (folder / "a.mid").read_bytes()


def test_a_batch_goes_on_and_lists_its_failures(folder):
    put(folder / "in" / "bad.xml", "")
    put(folder / "in" / "deep" / "good.xml")
    line = [*COMMAND, "in", "song.xml", "-o", "out", "--thumbnail", "90", "--jobs", "2"]
    result = subprocess.run(line, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.endswith(
        f"engrave: 2 done, 1 failed:\n  {os.path.join('in', 'bad.xml')}\n"
    )
    for name in ("song.png", "deep/good.png"):
        with Image.open(folder / "out" / name) as image:
            assert image.width == 90


def test_one_picture_imports_only_what_it_needs():
    code = "import sys, engrave.cli as c; c.main('song.xml -o a.svg'.split()); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = "PIL pydyf pypdfium2 cairosvg svgwrite mido tqdm multiprocessing concurrent fontTools"
    assert "engrave.write.svg" in loaded
    assert {*heavy.split(), "engrave.playback"}.isdisjoint(loaded)


@posix
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [*COMMAND, "song.xml", "-o", "-"], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


@posix
def test_a_terminal_shows_progress_and_ctrl_c_ends_quietly(folder):
    import termios

    os.mkfifo(folder / "waiting.xml")  # whoever reads it waits for ever
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    line = [*COMMAND, "waiting.xml", "song.xml", "-o", "out", "--jobs", "2"]
    # A background job ignores Ctrl-C, and would hand that on.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(line, stderr=terminal, start_new_session=True)
    signal.signal(signal.SIGINT, inherited)
    shown = b""
    try:
        while b"1/2" not in shown:
            assert select.select([screen], [], [], 60)[0], shown
            shown += os.read(screen, 1000)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
    os.write(terminal, b"end")
    while b"end" not in shown:
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert b"Traceback" not in shown
    assert os.listdir(folder / "out") == ["song.svg"]
