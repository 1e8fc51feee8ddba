"""Which neighbouring dynamics and hairpins share an axis."""

from authored import element
from notating import staff, tune
from reading import direction, sign


def test_a_hairpin_keeps_the_axis_of_the_dynamic_after_its_barline():
    start, stop, soft = (
        direction(content, on='placement="below"')
        for content in (
            sign("wedge", "diminuendo"),
            sign("wedge", "stop"),
            element("dynamics", "<p/>"),
        )
    )
    repeat = element("barline", '<repeat direction="forward"/>', 'location="left"')
    page = staff(start + tune("D3 D3 D3 D3") + stop, repeat + soft + tune("C5", 48))
    dynamic = page.one("dynamics")
    assert dynamic.top < page.one("wedge").y < dynamic.bottom
