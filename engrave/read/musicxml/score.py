"""A whole document: its header, its bars as they arrive, and then what joins them."""

from __future__ import annotations

from collections.abc import Callable

from engrave.diagnostics import Log, ReadError
from engrave.read.infer.bars import align_bars, number_notes, open_staves
from engrave.read.infer.beams import infer_beams, join_beams
from engrave.read.infer.shared_heads import find_shared_heads
from engrave.read.infer.tuplets import infer_tuplets
from engrave.read.infer.turns import Turns
from engrave.read.limits import Limits
from engrave.read.markup import Markup
from engrave.read.musicxml.attributes import settle_changes
from engrave.read.musicxml.barlines import pair_endings, settle_repeats
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.header import Header, read_header, read_header_element
from engrave.read.musicxml.lines import pair_lines
from engrave.read.musicxml.lost_clefs import restore_clefs
from engrave.read.musicxml.lyrics import number_verses
from engrave.read.musicxml.measure import blank_measure, read_measure
from engrave.read.musicxml.page import settle_staves
from engrave.read.musicxml.roster import Roster
from engrave.read.musicxml.slurs import grace_ranks, pair_note_lines
from engrave.read.musicxml.ties import pair_ties
from engrave.read.musicxml.tuplets import pair_tuplets
from engrave.read.numbering import Numbering
from engrave.read.pictures import Pictures
from engrave.read.source import Fetch
from engrave.read.tree import Element, pieces
from engrave.score.accidentals import add_accidentals
from engrave.score.attributes import MeasureStyle
from engrave.score.score import Measure, Part, Score


def read_musicxml(
    markup: Markup, fetch: Fetch | None, log: Log, limits: Limits, measures: int | None
) -> Score:
    data = markup.data
    if measures and markup.root == "score-partwise":
        from engrave.read.musicxml.opening import abridge

        data = abridge(data, measures)
    _check_size(data, limits)
    cx = Context(log, limits, Numbering(data), Pictures(fetch, limits))
    reader = None
    for element in pieces(data, markup.root, limits):
        if reader is None:
            reader = _Reader(cx, element, measures)
        else:
            reader.read(element)
    if reader is None or not reader.roster.drafts:
        raise ReadError("the score has no parts with any bars; export it again with its music")
    drafts = list(reader.roster.drafts.values())
    multimetric = len(drafts) > 1 and any(
        measure.non_controlling for draft in drafts for measure in draft.part.measures
    )
    if not multimetric:
        return _finish(cx, reader.header, reader.roster.settle(), align_bars)
    if any(draft.skipped_bars for draft in drafts):  # so many bars are not as long in each part
        return read_musicxml(markup, fetch, log, limits, None)
    from engrave.read.multimetric import align_apart, join_measures, pad

    pad([draft.part for draft in drafts])
    score = _finish(cx, reader.header, reader.roster.settle(), align_apart)
    join_measures(score.parts)
    return score


def _check_size(data: bytes, limits: Limits) -> None:
    """Count by bytes, so that a refusal comes before the work."""
    if len(data) > len(b"<note></note>") * limits.notes:
        limits.check("notes", data.count(b"</note>"), "notes")
    if len(data) > len(b"<measure></measure>") * limits.staff_bars:
        limits.check("staff_bars", data.count(b"</measure>"), "bars in all parts")


class _Reader:
    def __init__(self, cx: Context, root: Element, measures: int | None) -> None:
        self.cx, self.root, self.measures = cx, root, measures
        self.timewise = root.tag == "score-timewise"
        self.header = read_header(cx, root)
        self.roster = Roster(cx, self.header.score)
        self.part: tuple[Element, Draft] | None = None  # the one that a partwise score is in
        self.bars: list[Measure] = []  # so far, of a timewise score, without their music
        self.notes = 0

    def read(self, element: Element) -> None:
        cx, parent, tag = self.cx, element.getparent(), element.tag
        if tag == "measure":
            cx.numbering.enter(element)
        if tag == "measure" and self.timewise == (parent is self.root) and parent is not None:
            if self.timewise:
                self._read_timewise(element)
                return
            if self.part is None or self.part[0] is not parent:
                self.part = (parent, self.roster.claim(parent))
            self._read_bar(self.part[1], element, element)
        elif tag != "part" or self.timewise or parent is not self.root:
            self._read_stray(element, in_root=parent is self.root)

    def _read_timewise(self, element: Element) -> None:
        self.roster.release()
        for music in element:
            if music.tag != "part":
                self.cx.unsupported(music)
                continue
            draft = self.roster.claim(music)
            measures = draft.part.measures
            measures += [
                Measure(
                    bar.number,
                    text=bar.text,
                    implicit=bar.implicit,
                    non_controlling=bar.non_controlling,
                )
                for bar in self.bars[len(measures) : self.measures]
            ]
            self._read_bar(draft, element, music)
        self.bars.append(blank_measure(self.cx, element, len(self.bars)))
        self.cx.check("bars", len(self.bars), "bars", element)

    def _read_bar(self, draft: Draft, element: Element, music: Element) -> None:
        count = len(draft.part.measures)
        if self.measures and count >= self.measures:
            from engrave.read.musicxml.opening import survey

            survey(self.cx, draft, music)
            return
        self.notes += len(music)
        if count >= self.cx.limits.bars or self.notes > self.cx.limits.notes:
            self.cx.check("bars", count + 1, "bars", element)
            self.cx.check("notes", self.notes, "notes and directions", element)
        read_measure(self.cx, draft, element, music)
        self.roster.count_bars(draft, element)

    def _read_stray(self, element: Element, in_root: bool) -> None:
        """What stands among or after the bars, and is no bar."""
        self.cx.part = self.cx.bar = None
        self.notes += 1 + len(element)
        self.cx.check("notes", self.notes, "notes and directions", element)
        if in_root and element.tag != "part-list":
            read_header_element(self.cx, element, self.header)
        else:
            self.cx.unsupported(element)


def _finish(
    cx: Context, header: Header, drafts: list[Draft], align: Callable[[list[Part]], None]
) -> Score:
    score = header.score
    score.complete = not any(draft.skipped_bars for draft in drafts)
    for draft in drafts:
        header.dialect.mend_part(cx, draft)
        settle_changes(draft)
        settle_staves(draft)
        settle_repeats(draft)
    align(score.parts)
    restore_clefs(cx, drafts)
    number_notes(score.parts)
    beamed = any("beam" in draft.stated for draft in drafts)
    for draft in drafts:
        open_staves(draft.part)
        if any(isinstance(change.value, MeasureStyle) for change in draft.changes):
            from engrave.read.infer.styles import settle_styles

            settle_styles(draft.part)
        if any(isinstance(c.value, dict) and c.value.get("lines") == 1 for c in draft.changes):
            from engrave.read.infer.percussion import centre_single_lines

            centre_single_lines(draft.part)
        number_verses(draft)
        ranks = grace_ranks(draft)
        pair_endings(cx, draft)
        # Many files state endings and jumps in the top part alone.
        turns = Turns([draft.part, drafts[0].part])
        pair_ties(cx, draft, ranks, turns)
        pair_note_lines(cx, draft, ranks, turns)
        pair_lines(cx, draft)
        pair_tuplets(cx, draft)
        _infer(draft, header.supports, beamed)
    header.dialect.mend_score(score)
    return score


def _infer(draft: Draft, supports: dict[str, bool], beamed: bool) -> None:
    """Work out what a part has none of, unless the file says that it would have stated it."""

    def lacks(tag: str) -> bool:
        return tag not in draft.stated and not supports.get(tag)

    part = draft.part
    if "beam" in draft.stated:
        join_beams(part)
    # A singer's flags, beside an accompaniment with beams, are the traditional way of writing.
    elif lacks("beam") and not (beamed and part.has_lyrics):
        infer_beams(part)
    for measure in part.measures:
        find_shared_heads(measure)
    # One that is needed is drawn whatever the file claims, or the pitch would be wrong.
    add_accidentals(part, courtesy=lacks("accidental") or supports.get("accidental") is False)
    if lacks("tuplet"):
        infer_tuplets(part)
