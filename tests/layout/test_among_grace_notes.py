"""Signs keep their order against grace notes."""

from authored import element
from engraved import near
from notating import change, clef, staff, tune
from reading import direction, grace

RUN = "".join(grace(pitch) for pitch in ("C5", "D5", "E5", "F5", "G5", "A5"))
HALF = tune("C5", 24)


def dynamic(name):
    return direction(element("dynamics", element(name)), on='placement="below"')


def line(tag, type, on=""):
    return direction(element(tag, on=f'type="{type}" {on}'), on='placement="below"')


def test_dynamics_stand_before_and_after_a_run():
    page = staff(HALF + dynamic("p") + RUN + dynamic("f") + HALF)
    soft, loud = page.across("dynamics")
    assert (soft.x, loud.x) == (near(page.heads[1].x, 4), near(page.heads[-1].x, 4))


def test_a_dynamic_before_one_grace_note_is_for_its_main_note():
    page = staff(HALF + dynamic("f") + grace("D5") + HALF)
    assert page.one("dynamics").x == near(page.heads[-1].x, 3)


def test_a_hairpin_spans_a_run():
    page = staff(HALF + line("wedge", "crescendo") + RUN + line("wedge", "stop") + HALF)
    wedge = page.one("wedge")
    assert wedge.left == near(page.heads[1].left, 3)
    assert page.heads[-2].left < wedge.right < page.heads[-1].left


def test_the_pedal_goes_down_with_a_run():
    down, up = (line("pedal", type, 'line="yes"') for type in ("start", "stop"))
    page = staff(down + RUN + tune("C5", 48) + up)
    assert page.one("pedal").left < page.heads[0].right


def test_a_clef_stands_among_the_grace_notes_that_end_a_bar():
    page = staff(tune("C5", 48) + grace("D5") + change(clef("F4")) + grace("E3"), tune("C3", 48))
    _, bass = page.across("clef")
    assert page.heads[1].right < bass.left < bass.right < page.heads[2].left
    assert not page.all("ledger-line")
