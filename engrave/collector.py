"""Python's search for cycles, put off while a score is read or a page is laid out.

Both make records by the hundred thousand, and the collector would walk over them again and again.
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Only who finds it running starts it again, so that threads cannot leave it off."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
