"""Numbers that are spelled together come out as they do alone."""

import random
from math import inf, nan

import pytest

from engrave.diagnostics import WriteError
from engrave.write.values import NUMBER, Numbers, number, numbers


def test_every_way_of_spelling_agrees():
    chance = random.Random(1)
    values = [0.0, -0.0, -0.004, 0.005, -0.1, 10.0, -10.0, 100.5, -100.05, 1e9]
    values += [round(chance.uniform(-200, 200), chance.randrange(4)) for _ in range(500)]
    alone = [number(value) for value in values]
    assert alone[:7] == ["0", "0", "0", "0.01", "-0.1", "10", "-10"]
    assert numbers(" ".join([NUMBER] * len(values)), tuple(values)).split() == alone
    assert [Numbers()[value] for value in values] == alone


@pytest.mark.parametrize("value", [nan, inf, -inf])
def test_a_path_beyond_all_numbers_is_refused(value):
    with pytest.raises(WriteError, match="cannot draw at the coordinate"):
        numbers(f"M{NUMBER} {NUMBER}", (1.0, value))
