"""Reading only the opening bars, which still need a few facts from all the later ones."""

from __future__ import annotations

import re
from typing import Final

from engrave.read.musicxml.attributes import declare_staves
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.lyrics import note_verse
from engrave.read.tree import Element

# Whether a part has any of these decides if they are worked out.
OPTIONAL: Final = ("beam", "accidental", "tuplet", "tied")
COMMENT: Final = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
BAR_END: Final = re.compile(rb"</measure\s*>|<measure(?:\s[^<>]*)?/>")
PART_END: Final = re.compile(rb"</part\s*>")
PART_START: Final = re.compile(rb"<part(?:\s[^<>]*)?(?<!/)>")
LYRIC: Final = re.compile(rb"<lyric((?:\s[^<>]*?)?)/?>")
POSITION: Final = re.compile(rb"""\s(?:default|relative)-[xy]=(?:"[^"]*"|'[^']*')""")
STAVES: Final = re.compile(rb"<staves>[^<>]*</staves>")
STAFF: Final = re.compile(rb"<staff>[^<>]*</staff>")


def survey(cx: Context, draft: Draft, music: Element) -> None:
    """Learn from a bar that is not read what would change the bars that are."""
    draft.skipped_bars = True
    for element in music.iter("lyric", "staves", "staff", *OPTIONAL):
        if element.tag == "lyric":
            note_verse(cx, draft, element)
        elif element.tag == "staves":
            declare_staves(cx, draft, element)
        elif element.tag != "staff":
            draft.stated.add(element.tag)
        elif not draft.staves_declared:
            staff = cx.integer(element, 1, cx.limits.staves) or 1
            draft.part.staves = max(draft.part.staves, staff)


def abridge(data: bytes, measures: int) -> bytes:
    """A partwise score with each part's later bars boiled down to what `survey` looks for.

    Searching bytes is many times faster than parsing them. The result reads as `data` does.
    """
    if b"<!" in data:
        data = COMMENT.sub(lambda comment: b"\n" * comment[0].count(b"\n"), data)
    if b"<![CDATA[" in data or b"<?" in data:  # either could hold what looks like a tag
        return data
    pieces = []
    kept = position = 0
    while (start := PART_START.search(data, position)) and (
        end := PART_END.search(data, start.end())
    ):
        position = end.end()
        bars = BAR_END.finditer(data, start.end(), end.start())
        ends = [bar.end() for _, bar in zip(range(measures + 1), bars, strict=False)]
        if len(ends) > measures:
            pieces += [data[kept : ends[-2]], _digest(data, start.end(), ends[-2], end.start())]
            kept = end.start()
    return b"".join([*pieces, data[kept:]])


def _digest(data: bytes, part: int, start: int, end: int) -> bytes:
    found = [
        b"<%b/>" % tag
        for tag in map(str.encode, OPTIONAL)
        if re.compile(rb"<%b[\s/>]" % tag).search(data, part, end)
    ]
    lyrics = dict.fromkeys(LYRIC.findall(data, start, end))
    found += [b"<lyric%b/>" % POSITION.sub(b"", attributes) for attributes in lyrics]
    if not STAVES.search(data, part, start):
        found += STAFF.findall(data, start, end)
    found += STAVES.findall(data, start, end)
    summary = b"".join(dict.fromkeys(found)).replace(b"\n", b" ")
    return b"<measure>%b</measure>%b" % (summary, b"\n" * data.count(b"\n", start, end))
