"""Reading only the opening bars, which still need a few facts from all the later ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from typing import Final

from engrave.read.musicxml.attributes import declare_staves
from engrave.read.musicxml.draft import Draft
from engrave.read.musicxml.formats import Context
from engrave.read.musicxml.lyrics import note_verse
from engrave.read.tree import Element

# Whether a part has any of these decides if they are worked out.
OPTIONAL: Final = ("beam", "accidental", "tuplet", "tied")
COMMENT: Final = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
BAR_END: Final = re.compile(rb"</measure\s*+>|<measure(?:\s[^<>]*+(?<=/)|/)>")
POSITION: Final = re.compile(rb"""\s(?:default|relative)-[xy]=(?:"[^"]*+"|'[^']*+')""")
# What follows the name in a tag.
TAG_REST: Final = re.compile(rb"(\s[^<>]*+|/?)>")
_FACT: Final = rb"<(?:lyric(\s[^<>]*+|/?)>|(%b)(?:\s[^<>]*+|/?)>([^<]*+))"
FACTS: Final = re.compile(_FACT % b"staves")
FACTS_AND_STAFF: Final = re.compile(_FACT % b"sta(?:ves|ff)")
MOST_HOPS: Final = 1000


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
    if _holds(data, b"<!--"):
        data = COMMENT.sub(lambda comment: b"\n" * comment[0].count(b"\n"), data)
    if _holds(data, b"<![CDATA[") or _holds(data, b"<?"):
        return data  # either could hold what looks like a tag
    pieces = []
    kept = position = 0
    for end, _ in _tags(data, b"/part", 0, len(data)):
        start = next(_tags(data, b"part", position, end), (end,))[0]
        position = end
        ends = [bar.end() for bar in islice(BAR_END.finditer(data, start, end), measures + 1)]
        if len(ends) > measures:
            pieces += [data[kept : ends[-2]], _digest(data, start, ends[-2], end)]
            kept = end
    return b"".join([*pieces, data[kept:]])


def _tags(data: bytes, name: bytes, start: int, end: int) -> Iterator[tuple[int, re.Match[bytes]]]:
    """Where each tag of that name starts, and the rest of it. `find` beats a pattern here."""
    while (found := data.find(b"<" + name, start, end)) >= 0:
        start = found + 1 + len(name)
        if rest := TAG_REST.match(data, start):
            yield found, rest


def _holds(data: bytes, mark: bytes) -> bool:
    """Hopping along a rare byte, the mark's second, is ten times as fast as a search."""
    found = 0
    for _ in range(MOST_HOPS):
        found = data.find(mark[1], found + 1)
        if found < 0 or data.startswith(mark, found - 1):
            return found > 0
    return mark in data


def _digest(data: bytes, part: int, start: int, end: int) -> bytes:
    names = map(str.encode, OPTIONAL)
    found = [b"<%b/>" % name for name in names if any(_tags(data, name, part, end))]
    facts = FACTS if any(_tags(data, b"staves", part, start)) else FACTS_AND_STAFF
    for lyric, name, text in dict.fromkeys(facts.findall(data, start, end)):
        if name:
            found.append(b"<%b>%b</%b>" % (name, text, name))
        else:
            found.append(b"<lyric%b/>" % POSITION.sub(b"", lyric.rstrip(b"/")))
    summary = b"".join(dict.fromkeys(found)).replace(b"\n", b" ")
    return b"<measure>%b</measure>%b" % (summary, b"\n" * data.count(b"\n", start, end))
