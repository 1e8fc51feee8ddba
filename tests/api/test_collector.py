"""The cycle collector is the host's: the library never touches it."""

import gc
import io

import pytest
from little_scores import song

import engrave


@pytest.mark.parametrize("switch", ["disable", "enable", "freeze", "set_threshold", "collect"])
def test_rendering_never_calls_it(switch, monkeypatch):
    calls = []
    monkeypatch.setattr(gc, switch, lambda *arguments: calls.append(arguments))
    document = engrave.render(song(), transpose=2)
    assert document.pdf() and document.midi() and engrave.thumbnail(song())
    assert not calls


def test_it_runs_while_we_wait_on_the_hosts_stream():
    seen = []

    class Watched(io.BytesIO):
        def read(self, size=-1):
            seen.append(gc.isenabled())
            return super().read(size)

    engrave.load(Watched(song().encode()))
    assert set(seen) == {True}
