"""What must hold of any page, whatever is on it."""

import math
import re

WORDS = re.compile(r' (?:aria-label|data-id|id|xlink:href)="[^"]*"|<title>[^<]*')


def assert_finite(svg):
    assert not re.search("nan|inf", WORDS.sub("", svg)), "a number in the SVG is not finite"


def off_the_page(page, slack=1.0):
    """The boxes that reach over an edge; one that is not finite does too."""
    width, height = map(float, re.search(r'viewBox="0 0 (\S+) ([^"]+)', page.svg()).groups())
    assert math.isfinite(width + height)
    return [
        box
        for box in page.boxes()
        if not (
            -slack <= box.x <= box.x + box.width <= width + slack
            and -slack <= box.y <= box.y + box.height <= height + slack
        )
    ]
