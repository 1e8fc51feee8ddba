"""Text after a score's last system: further verses, in columns where they fit, and notes."""

from __future__ import annotations

from itertools import groupby
from typing import Final

from engrave.layout.core.kit import Kit
from engrave.layout.core.wrapping import wrapped
from engrave.layout.job import Job
from engrave.layout.pages.credits.lines import Block, Lines, fitted
from engrave.layout.pages.credits.slots import AFTER_MUSIC, Entry, entry_of, from_metadata
from engrave.layout.pages.paper import Paper
from engrave.score.formatting import Image, Run
from engrave.score.page import Credit

FROM_MUSIC: Final = 30.0
PARAGRAPH_GAP: Final = 28.0  # about an empty line
RUN_ON_GAP: Final = 8.0  # between the pieces of a paragraph, as between its lines
COLUMN_GAP: Final = 50.0
MOST_LINES: Final = 14  # a page may break after so many; a sonnet stays whole


def closing_blocks(job: Job, paper: Paper, number: int) -> list[Block]:
    """Rows between which a page may break. Each one's height includes the air above it."""
    margins = paper.margins(number)
    left, right = margins.left, paper.width - margins.right
    tallest = (paper.height - margins.top - margins.bottom) * 0.8
    blocks: list[Block] = []
    for is_verse, group in groupby(_entries(job), lambda entry: entry.slot.zone == "verse"):
        pieces = [
            (fitted(piece, right - left, tallest, job.kit), RUN_ON_GAP if index else PARAGRAPH_GAP)
            for entry in group
            for index, piece in enumerate(_pieces(entry, right - left, job.kit))
        ]
        pieces = [(lines, gap) for lines, gap in pieces if lines.stencil.ink]
        rows = _columns(pieces, left, right) if is_verse else [[(p, left, right)] for p in pieces]
        for row in rows:
            gap = row[0][0][1] if blocks else FROM_MUSIC
            items = [lines.item(start, end, gap) for (lines, _), start, end in row]
            blocks.append(Block(items, gap + max(lines.height for (lines, _), *_ in row)))
    return blocks


def follows_music(credit: Credit, job: Job) -> bool:
    placed = job.obeys and None not in (credit.format.default_x, credit.format.default_y)
    return not placed and entry_of(credit, job.score).slot.zone in AFTER_MUSIC


def _entries(job: Job) -> list[Entry]:
    """Verses are the song's words, and show even where titles do not."""
    score = job.score
    if job.settings.incipit or job.measures.stop < len(score.parts[0].measures):
        return []
    credits = [credit for credit in score.credits if follows_music(credit, job)]
    entries = [entry_of(credit, score) for credit in credits]
    if not job.settings.title:
        own = zip(credits, entries, strict=True)
        return [] if score.excerpt else [e for c, e in own if "rights" not in c.types]
    return entries + [entry for entry in from_metadata(score) if entry.slot.zone in AFTER_MUSIC]


def _pieces(entry: Entry, width: float, kit: Kit) -> list[Entry]:
    if isinstance(entry.content, Image):
        return [entry]
    pieces: list[list[Run]] = [[]]
    count = 0
    for run in wrapped(entry.content, entry.slot.role, width, kit):
        for index, line in enumerate(run.text.split("\n")):
            count += bool(index)
            if index and count % MOST_LINES == 0:
                pieces.append([run._replace(text=line)])
            else:
                pieces[-1].append(run._replace(text="\n" * bool(index) + line))
    return [entry._replace(content=tuple(piece)) for piece in pieces if piece]


Piece = tuple[Lines, float]  # and the gap above it


def _columns(
    pieces: list[Piece], left: float, right: float
) -> list[list[tuple[Piece, float, float]]]:
    """Stanzas share a left edge, and their columns are centred. They read across, then down."""
    widest = max((lines.stencil.width for lines, _ in pieces), default=0.0)
    whole = all(gap == PARAGRAPH_GAP for _, gap in pieces)
    count = 2 if whole and len(pieces) > 1 and 2 * widest + COLUMN_GAP <= right - left else 1
    gap = max((right - left - count * widest) / (count + 1), COLUMN_GAP)
    first = (left + right - count * widest - (count - 1) * gap) / 2
    edges = [first + column * (widest + gap) for column in range(count)]
    return [
        [(piece, x, x + widest) for piece, x in zip(pieces[at : at + count], edges, strict=False)]
        for at in range(0, len(pieces), count)
    ]
