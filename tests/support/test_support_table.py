"""docs/support.md is true of the code, and complete against the schema where that is at hand."""

import copy
import os
import re
import shutil
from functools import cache
from pathlib import Path

import pytest
import value_scores
from approved import GOLDEN, ROOT, SCORES, draw, options
from lxml import etree

import engrave

PAGE = (ROOT / "docs" / "support.md").read_text(encoding="utf-8")
SCHEMA = Path(os.environ.get("ENGRAVE_CORPUS", "/nowhere")).parent / "specs" / "musicxml.xsd"
XS = "{http://www.w3.org/2001/XMLSchema}"
needs_schema = pytest.mark.skipif(not SCHEMA.is_file(), reason="no specs/ beside ENGRAVE_CORPUS")


def table(heading):
    """The cells of each row under that heading."""
    section = PAGE.partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    rows = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("|")]
    return rows[2:]


def names(cell):
    return re.findall("`([^`]+)`", cell)


DRAWN = [name for _, cell in table("Elements that are drawn") for name in names(cell)]
UNSEEN = [name for _, cell in table("Elements with nothing to draw") for name in names(cell)]
VALUES = {names(type)[0]: names(cell) for type, cell in table("Values that are drawn")}
MISSING_VALUES = [
    (*names(type), *names(value)) for type, value, _ in table("Values that are not drawn")
]
ALIASES = [tuple(names(" ".join(row))) for row in table("Values that share a sign")]
TREES = {score: etree.parse(score) for score in sorted(SCORES, key=lambda s: s.stat().st_size)}


@cache
def picture(score):
    return draw(score, **options(score)).image


@pytest.fixture(scope="module")
def without(tmp_path_factory):
    """Draws a golden score with every element of one name taken out."""
    folder = tmp_path_factory.mktemp("support")
    shutil.copytree(GOLDEN / "pictures", folder / "pictures")

    def drawing(score, name):
        tree = copy.deepcopy(TREES[score])
        etree.strip_elements(tree, name)
        tree.write(folder / score.name)
        return draw(folder / score.name, **options(score))

    return drawing


def scores_with(name):
    scores = [score for score, tree in TREES.items() if tree.find(f".//{name}") is not None]
    assert scores, f"no golden score has <{name}>"
    return scores


@pytest.mark.parametrize("name", DRAWN)
def test_a_drawn_element_changes_a_golden_picture(name, without):
    assert any(without(score, name).image != picture(score) for score in scores_with(name))


@pytest.mark.parametrize("name", ["sound", "transpose", "tie", "natural", "miscellaneous"])
def test_an_element_with_nothing_to_draw_changes_no_picture(name, without):
    """Without this, the test above could pass by any difference that copying a score made."""
    assert name in UNSEEN
    score = scores_with(name)[0]
    assert without(score, name).image == picture(score)


@cache
def showing(type, value):
    return draw(value_scores.score(type, value), crop=True)


@pytest.mark.parametrize("type", VALUES)
def test_each_drawn_value_has_a_sign_of_its_own(type):
    seen = {}
    for value in VALUES[type]:
        image, warnings = showing(type, value)
        assert not warnings
        assert seen.setdefault(image.tobytes(), value) == value


@pytest.mark.parametrize(("type", "value", "other"), ALIASES)
def test_a_value_that_shares_a_sign(type, value, other):
    assert other in VALUES[type]
    assert showing(type, value) == showing(type, other)


@pytest.mark.parametrize(("type", "value"), MISSING_VALUES)
def test_a_value_that_is_not_drawn_warns(type, value):
    assert [warning.code for warning in showing(type, value).warnings] == ["unsupported"]


def test_an_element_from_outside_the_schema_warns():
    score = value_scores.score("fermata-shape", "").replace("fermata", "flourish")
    assert any("<flourish>" in warning.message for warning in engrave.render(score).warnings)


def test_the_figures_are_those_of_the_tables():
    listed = DRAWN + UNSEEN
    assert len(listed) == len(set(listed))
    assert set(VALUES) == {*value_scores.BARS, *value_scores.GROUPS}
    values = sum(map(len, VALUES.values())) + len(ALIASES)
    for drawn, missing in ((len(DRAWN), 0), (values, len(MISSING_VALUES))):
        share = drawn / (drawn + missing)
        assert share >= 0.98
        assert f"| {drawn + missing} | {drawn} | {share:.1%} |" in PAGE


@needs_schema
def test_every_element_of_the_schema_is_listed():
    elements = {element.get("name") for element in etree.parse(SCHEMA).iter(f"{XS}element")}
    assert {*DRAWN, *UNSEEN} == elements


@needs_schema
def test_every_value_of_a_listed_type_is_listed():
    schema = etree.parse(SCHEMA)
    for type, drawn in VALUES.items():
        others = [value for of, value, *_ in ALIASES + MISSING_VALUES if of == type]
        stated = schema.iterfind(f"{XS}simpleType[@name='{type}']//{XS}enumeration")
        assert sorted(drawn + others) == sorted(filter(None, (e.get("value") for e in stated)))


@needs_schema
def test_the_golden_scores_are_valid():
    # The schema imports its neighbours by their web addresses.
    text = SCHEMA.read_bytes().replace(b"http://www.musicxml.org/xsd/", b"")
    schema = etree.XMLSchema(etree.fromstring(text, base_url=str(SCHEMA)))
    for tree in TREES.values():
        schema.assertValid(tree)
