"""Each score in golden/ still looks as it did when its image was approved."""

import tomllib

import pytest
from approved import GOLDEN, ROOT, SCORES, TUNES, check, draw, fields, options


def compare(drawing, stated, approved, request):
    assert stated.get("description"), "a golden score says what it should show"
    codes = sorted(warning.code for warning in drawing.warnings)
    assert codes == sorted(stated.get("warnings", "").split()), drawing.warnings
    update = request.config.getoption("--update-golden")
    reports = ROOT / "build" / approved.parent.relative_to(ROOT)
    if fault := check(drawing.image, approved, reports, update):
        pytest.fail(f"{fault}\nIt should show: {stated['description']}", pytrace=False)


@pytest.mark.parametrize("score", SCORES + TUNES, ids=lambda score: score.stem)
def test_golden_image(score, request):
    compare(draw(score, **options(score)), fields(score), score.with_suffix(".png"), request)


def test_every_image_has_its_score():
    assert SCORES
    assert {png.stem for png in GOLDEN.glob("*.png")} <= {score.stem for score in SCORES + TUNES}


OPTIONS = tomllib.loads((GOLDEN / "options" / "options.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_s_image(name, request):
    stated = OPTIONS[name]
    drawing = draw(GOLDEN / stated["score"], **{"crop": True, **stated["options"]})
    compare(drawing, stated, GOLDEN / "options" / f"{name}.png", request)
