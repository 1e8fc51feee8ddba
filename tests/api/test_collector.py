"""The garbage collector is left as it was found."""

import gc
from concurrent.futures import ThreadPoolExecutor

import pytest
from reading import note, solo

import engrave


def page_count(source):
    return len(engrave.render(source).pages)


def test_it_runs_again_after_threads_and_errors():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(page_count, [solo(note() * 4)] * 16)) == {1}
    assert gc.isenabled()
    with pytest.raises(engrave.ReadError):
        page_count(b"<html/>")
    assert gc.isenabled()


def test_it_stays_off_for_a_program_that_turned_it_off():
    gc.disable()
    try:
        page_count(solo(note() * 4))
        assert not gc.isenabled()
    finally:
        gc.enable()
