"""Work grows in proportion to the notes, however they are heaped up. It is counted in calls."""

import sys

import pytest
from notating import beamed, slurred, starts, stops
from reading import backup, grace, note, solo

import engrave

PITCHES = [f"{step}{octave}" for octave in (4, 5) for step in "CDEFGAB"]


def graces(count):
    run = "".join(grace(PITCHES[n % 14], starts("slur") * (n == 0)) for n in range(count))
    return (run + note("C5", 24, stops("slur"))) * 2


def voices_of(music):
    def bar(count):
        tunes = (" ".join(PITCHES[(3 * n + k) % 14] for k in range(8)) for n in range(count))
        return backup(48).join(music(tune, 6, voice=n) for n, tune in enumerate(tunes, 1))

    return bar


def calls(bar):
    score, count = engrave.load(solo(bar)), 0

    def counted(*_):
        nonlocal count
        count += 1

    sys.setprofile(counted)
    try:
        list(engrave.render(score).pages)
    finally:
        sys.setprofile(None)
    return count


@pytest.mark.parametrize(
    ("bar", "few"), [(graces, 100), (voices_of(beamed), 12), (voices_of(slurred), 12)]
)
def test_four_times_the_notes_take_about_four_times_the_work(bar, few):
    calls(bar(2))  # fonts and modules load once
    assert calls(bar(4 * few)) < 6 * calls(bar(few))
