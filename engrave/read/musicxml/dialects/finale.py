"""Finale, and its Dolet plug-in. The specification grew up with them, so their numbers hold."""

from __future__ import annotations

from engrave.read.musicxml.dialects.dialect import Dialect


class Finale(Dialect):
    pass
