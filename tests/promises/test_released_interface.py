"""A program that was written against any release keeps working."""

import json
import subprocess
import sys
from pathlib import Path

import interface
import pytest
from little_scores import flawed, put, song

import engrave
from engrave.formats import FORMATS

RELEASES = sorted(Path(__file__).with_name("releases").glob("*.json"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def test_the_first_release_is_recorded():
    assert "0.1.0" in [path.stem for path in RELEASES]


def test_functions_take_what_they_took(released):
    functions = interface.functions()
    for name, before in released["functions"].items():
        now = functions[name]
        positional = [each for each in before if each[1] in POSITIONAL]
        assert now[: len(positional)] == positional, name
        assert not [each for each in before if each not in now], name
        added = [each for each in now if each not in before]
        assert all(default or kind.startswith("VAR") for _, kind, default in added), name


def test_classes_keep_their_bases_members_and_fields(released):
    classes = interface.classes()
    for name, before in released["classes"].items():
        now = classes[name]
        assert set(before["bases"]) <= set(now["bases"]), name
        assert set(before["members"]) <= set(now["members"]), name
        # Results are unpacked, so they may not grow. Limits are only ever built.
        kept = now["fields"][: len(before["fields"])] if name == "Limits" else now["fields"]
        assert kept == before["fields"], name


def test_options_flags_and_formats_remain(released):
    assert set(released["options"]) <= set(engrave.Options.__annotations__)
    assert released["flags"].items() <= interface.flags().items()
    for name, suffixes in released["formats"].items():
        assert list(FORMATS[name].suffixes[: len(suffixes)]) == suffixes


def test_warning_codes_remain(released):
    assert set(released["warning_codes"]) <= set(interface.warning_codes())


def test_svg_classes_remain(released):
    assert set(released["svg_classes"]) <= set(interface.svg_classes())


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("song.xml -o song.pdf", 0),
        ("flawed.xml -o song.pdf", 0),
        ("flawed.xml -o song.pdf --strict", 1),
        ("missing.xml -o song.pdf", 1),
        ("song.xml missing.xml -o out/", 1),
        ("song.xml -o song.pdf --measures 99", 2),
        ("song.xml -o song.pdf --no-such-flag", 2),
    ],
)
def test_exit_statuses(line, status, tmp_path):
    put(tmp_path / "song.xml", song())
    put(tmp_path / "flawed.xml", flawed())
    command = [sys.executable, "-m", "engrave", *line.split()]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == status
