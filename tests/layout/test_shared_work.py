"""Work that is done once for things that look alike, or put off until a score needs it."""

import random
import subprocess
import sys
from itertools import pairwise

import pytest
from engraved import near
from notating import beamed, staff, tune
from reading import note

from engrave.layout.core.skyline import Skyline


def test_a_plain_tune_loads_no_rare_part_of_layout():
    code = (
        "import sys, engrave; engrave.render(b'X:1\\nL:1/8\\nK:G\\n(GA) B2- B2 ^c2|]').pages[0]; "
        "print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    names = {name.split(".")[-1] for name in loaded.stdout.split() if ".layout." in name}
    assert "ties" in names
    rare = "harmony frames tablature pictograms bends tremolos glissandos octaves pedals tuplets"
    assert not names & set(rare.split())


def test_chords_on_the_same_lines_keep_their_own_accidentals():
    sharp, flat = (f"<accidental>{name}</accidental>" for name in ("sharp", "flat"))
    page = staff("".join(note("A4", 12, each) for each in (sharp, flat, "", sharp)))
    first, second, third = page.all("accidental")
    assert first.height == near(third.height)
    assert first.height != near(second.height)
    assert third.right - first.right == near(page.heads[3].left - page.heads[0].left)


def test_a_beam_is_the_same_whatever_figures_come_before():
    figure = beamed("E4 G4 F4 A4")
    alone, after = staff(figure + tune("r", 24)), staff(beamed("E4 D5 F4 A4") + figure)
    first, second = alone.one("beam"), after.all("beam")[1]
    assert first.top - alone.top == near(second.top - after.top)
    assert first.height == near(second.height)


@pytest.mark.parametrize("outward", [-1.0, 1.0])
def test_a_path_covers_what_its_slopes_do(outward):
    chance = random.Random(1)
    for _ in range(50):
        points = [(chance.uniform(-90, 290), chance.uniform(-50, 50)) for _ in range(5)]
        whole, pieces = Skyline(200, 1.0, 0.0), Skyline(200, 1.0, 0.0)
        whole.cover_path(points, outward, 1.5)
        for (ax, ay), (bx, by) in map(sorted, pairwise(points)):
            pieces.cover_slope(ax, ay * outward + 1.5, bx, by * outward + 1.5)
        assert whole.cells == pieces.cells
