"""Runs each page's examples in order, in a folder with the files that they name.

A block that starts with a file's name in a comment, such as `# conf.py`, is saved as that file.
"""

import logging
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path
from textwrap import dedent

import markdown
import pytest
import yaml
from sites import sphinx

import engrave
from engrave.cli import main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^( *)(`{3,}|~{3,}) *([\w-]*).*\n((?:.*\n)*?)\1\2$", re.MULTILINE)
NAMED = re.compile(r"(?:#|<!--) ([\w/]+\.(?:py|yml|toml|md))(?: -->)?\n")
# These install, serve or measure, or are the project's own checks, which `.ci/run` runs.
NOT_RUN = re.compile(
    r"(\S*/)?(pip|git|uv|sudo|apt\S*|pytest|ruff|mypy|lint-imports|mkdocs serve)\b"
    r"|\S*python3? (-m (venv|pip|benchmarks|pytest)|tests/|benchmarks/)|\. |\.ci/|ENGRAVE_\w+="
)
NOT_CODE = ("", "text", "css", "ini", "json", "xml", "html", "abc", "musicxml")


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return [
        (text.count("\n", 0, fence.start()) + 1, fence[3], dedent(fence[4]))
        for fence in FENCE.finditer(text)
        if fence[3] not in NOT_CODE
    ]


def furnish(folder, page):
    """The tutorial starts in an empty folder beside the clone; other pages, among some scores."""
    here, tutorial = folder / "work", page.stem == "tutorial"
    here.mkdir()
    clone = folder / "engrave" if tutorial else here
    shutil.copytree(ROOT / "golden", clone / "golden", ignore=shutil.ignore_patterns("*.png"))
    if tutorial:
        return here
    example = here / "golden" / "example.musicxml"
    with zipfile.ZipFile(here / "song.mxl", "w") as song:
        song.write(example, "song.xml")
        listed = '<container><rootfiles><rootfile full-path="song.xml"/></rootfiles></container>'
        song.writestr("META-INF/container.xml", listed)
    for name in ("scores", "docs", "docs/scores", "fonts"):
        (here / name).mkdir()
    for name in ("scores", "docs"):
        shutil.copy(here / "song.mxl", here / name)
    for font in re.findall(r'"(fonts/[\w-]+\.\w+)"', page.read_text(encoding="utf-8")):
        shutil.copy(min(ROOT.glob("fonts/liberation*/*Regular*")), here / font)
    shutil.copy(ROOT / "tests" / "musixml" / "duet.musixml", here)
    (here / "docs" / "index.md").write_text("# Home\n")
    (here / "take.mid").write_bytes(engrave.render(example).midi())
    return here


class Reader:
    """Does what a page says. Each method takes the blocks of the language of its name."""

    def __init__(self, folder):
        self.folder = folder
        self.names = {"__name__": "example", "engrave": engrave}

    def python(self, code):
        exec(compile(code, "<example>", "exec"), self.names)

    def ipython(self, code):
        from IPython.core.interactiveshell import InteractiveShell
        from IPython.utils.capture import capture_output

        with capture_output() as captured:
            result = InteractiveShell.instance().run_cell(code)
        result.raise_error()
        shown = "".join(output.data.get("text/html", "") for output in captured.outputs)
        shown += result.result._repr_html_() if result.result else ""
        assert code.startswith("%load_ext") or "<svg" in shown

    def sh(self, code):
        for line in filter(None, code.replace("\\\n", "").splitlines()):
            if line.startswith("#") or NOT_RUN.match(line):
                continue
            words = shlex.split(line, comments=True)
            if words[0] == "engrave" and not {"<", ">", "|", "-", "--jobs"} & set(words):
                assert main(words[1:]) == 0, line
                continue
            modules = r"^(?:\S*/)?(engrave|mkdocs|zensical)\b"
            command = re.sub(modules, lambda name: f'"{sys.executable}" -m {name[1]}', line)
            done = subprocess.run(command, shell=True, capture_output=True)
            assert done.returncode == 0, f"{line}\n{done.stderr.decode()}"

    def markdown(self, text):
        if "```{" in text:
            return self.in_sphinx("index.md", f"# Title\n\n{text}")
        assert "<svg" in engraved(text, self.folder / "docs")
        with (self.folder / "docs" / "index.md").open("a", encoding="utf-8") as page:
            page.write(f"\n{text}")
        return None

    def rst(self, text):
        self.in_sphinx("index.rst", f"Title\n=====\n\n{text}")

    def in_sphinx(self, name, text):
        page = self.folder / name
        page.write_text(text, encoding="utf-8")
        settings = {
            "include_patterns": [name],
            "extensions": ["engrave.embed.sphinx", "myst_parser"],
        }
        (self.folder / "conf.py").touch()
        assert sphinx(self.folder, confoverrides=settings, freshenv=True) == ""
        assert "<svg" in (self.folder / "_build/html/index.html").read_text(encoding="utf-8")
        page.unlink()

    def yaml(self, text):
        assert yaml.safe_load(text)
        if text.startswith("# mkdocs.yml") and (self.folder / "docs" / "index.md").exists():
            self.sh("mkdocs build --strict --site-dir checked")

    def toml(self, text):
        assert tomllib.loads(text)


def engraved(text, folder, root=None):
    """As HTML. A score that cannot be shown fails."""
    settings = {"engrave": {"base_path": folder, "root": root}}
    html = markdown.markdown(text, extensions=["extra", "engrave"], extension_configs=settings)
    assert 'class="engrave-error"' not in html
    return html


@pytest.mark.filterwarnings("ignore:::partitura")
@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch, request):
    examples = blocks(page)
    if any(language == "ipython" for _, language, _ in examples):
        request.getfixturevalue("notebook")
    reader = Reader(furnish(tmp_path, page))
    monkeypatch.chdir(reader.folder)
    for line, language, code in examples:
        if named := NAMED.match(code):
            Path(named[1]).write_text("" if language == "markdown" else code, encoding="utf-8")
        try:
            getattr(reader, language)(code)
        except BaseException as error:
            error.add_note(f"in the example at {page.name}:{line}")
            raise


@pytest.mark.parametrize("page", PAGES[1:], ids=lambda page: page.name)
def test_the_scores_on_a_page_are_engraved_with_no_warning(page, caplog):
    engraved(page.read_text(encoding="utf-8"), page.parent, ROOT)
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]


def test_each_result_in_the_tutorial_is_that_of_its_example():
    page = ROOT / "docs" / "tutorial.md"
    examples = [code for _, language, code in blocks(page) if language == "markdown"]
    assert len(examples) == 3
    for code in examples:
        score = code[re.search(r"!\[|```", code).start() :]
        shown = score.replace("(song.musicxml", "(../golden/example.musicxml")
        assert f"\n\n{shown}" in page.read_text(encoding="utf-8")
