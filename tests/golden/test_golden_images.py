"""Each score in golden/ still looks as it did when its image was approved."""

import pytest
from approved import GOLDEN, ROOT, SCORES, TUNES, check, draw, fields, options


@pytest.mark.parametrize("score", SCORES + TUNES, ids=lambda score: score.stem)
def test_golden_image(score, request):
    stated = fields(score)
    assert stated.get("description"), "a golden score says what it should show"
    image, warnings = draw(score, **options(score))
    codes = sorted(warning.code for warning in warnings)
    assert codes == sorted(stated.get("warnings", "").split()), warnings
    update = request.config.getoption("--update-golden")
    if fault := check(image, score.with_suffix(".png"), ROOT / "build" / "golden", update):
        pytest.fail(f"{fault}\nIt should show: {stated['description']}", pytrace=False)


def test_every_image_has_its_score():
    assert SCORES
    assert {png.stem for png in GOLDEN.glob("*.png")} <= {score.stem for score in SCORES + TUNES}
