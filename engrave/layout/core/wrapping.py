"""Breaks text that is too wide into lines."""

from __future__ import annotations

import re

from engrave.layout.core.kit import Kit
from engrave.layout.core.roles import Role
from engrave.layout.core.text import plain_text
from engrave.score.formatting import PLAIN, Text


def wrapped(text: Text, role: Role, room: float, kit: Kit) -> Text:
    """With line feeds in place of the spaces at which a line would grow wider than `room`."""
    runs = []
    width = 0.0
    for run in text:
        format = PLAIN._replace(font=run.format.font, letter_spacing=run.format.letter_spacing)
        words = [] if run.symbol else re.findall(r"[ \n]?[^ \n]*", run.text)
        for index, word in enumerate(words):
            advance = plain_text(word.replace("\n", ""), role, kit, format).advance if word else 0.0
            width = advance if word.startswith("\n") else width + advance
            if width > room and word.startswith(" "):
                words[index], width = "\n" + word[1:], advance
        runs.append(run._replace(text="".join(words)) if words else run)
    return tuple(runs)
