"""A few hundred of the fuzzer's cases, and proof that it can tell a fault."""

import signal
from collections import Counter
from contextlib import suppress

import fuzz
import pytest
from reading import note, solo

import engrave

CASE = fuzz.Case(solo(note()).encode(), {}, None)


@pytest.fixture(scope="module")
def scores():
    return fuzz.parsed(fuzz.own_scores())


@pytest.mark.parametrize("seed", range(5))
def test_damaged_scores_are_rendered_or_refused(scores, seed):
    outcomes = Counter()
    for number in range(100):
        try:
            outcomes[fuzz.run(fuzz.make_case(scores, seed, number))] += 1
        except BaseException as error:
            error.add_note(f"again: fuzz.py --seed {seed} --first {number} --cases 1")
            raise
    assert outcomes["rendered"] > 60  # or the damage would test nothing but the parser


def test_the_cases_take_in_abc_and_opus_files(scores):
    followed = Counter()
    for number in range(150):
        data = fuzz.make_case(scores, 0, number).data
        kind = "opus" if b"opus.xml" in data else "abc" if b"K:" in data else None
        with suppress(engrave.EngraveError):
            followed[kind] += bool(kind and engrave.load(data).following)
    assert followed["opus"]
    assert followed["abc"]


def test_a_case_is_fixed_by_its_seed_and_number(scores):
    assert fuzz.make_case(scores, 1, 2) == fuzz.make_case(scores, 1, 2)
    assert len({fuzz.make_case(scores, 1, number).data for number in range(20)}) == 20


def test_a_number_that_is_not_finite_is_a_fault(monkeypatch):
    monkeypatch.setattr(engrave.Page, "svg", lambda page: '<svg><path d="M0 0Lnan 0"/></svg>')
    with pytest.raises(AssertionError, match="not finite"):
        fuzz.run(CASE)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there are no timer signals")
def test_a_hang_is_a_fault(monkeypatch):
    def endless(page):
        while True:
            pass

    monkeypatch.setattr(engrave.Page, "svg", endless)
    with pytest.raises(fuzz.Hang):
        fuzz.run(CASE, seconds=0.05)
