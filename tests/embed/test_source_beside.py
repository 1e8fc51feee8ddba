"""A fence's text in one column and its music in the other."""

import lxml.html
import markdown
import pytest

FENCE = "```abc source=beside\nCDEF|\n```"


@pytest.mark.parametrize("text", [FENCE, "- Item\n\n    " + FENCE.replace("\n", "\n    ")])
def test_the_source_and_the_music_are_the_two_cells_of_a_grid(text):
    html = markdown.markdown(f"{text}\n\nAfter.", extensions=["engrave.embed.markdown"])
    (example,) = lxml.html.fromstring(html).find_class("engrave-example")
    assert "display:grid" in example.get("style")
    assert [(cell.tag, cell.get("class")) for cell in example] == [
        ("pre", None), ("div", "engrave-score"),
    ]  # fmt: skip
    assert "After." not in example.text_content()
