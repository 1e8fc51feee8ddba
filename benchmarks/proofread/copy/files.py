"""From the bytes of a file to its measures."""

from __future__ import annotations

import io
import re
import zipfile

from lxml import etree

Element = etree._Element


class NotMusicXML(ValueError):
    pass


def parse(data: bytes) -> Element:
    if zipfile.is_zipfile(io.BytesIO(data)):
        data = _unzipped(data)
    if not data.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" not in data[:4]:
        data = data[max(data.find(b"<"), 0) :]
    parser = etree.XMLParser(
        recover=True, resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
    )
    root = etree.fromstring(data, parser)
    for element in root.iter() if root is not None and root.tag[0] == "{" else ():
        element.tag = element.tag.rpartition("}")[2]
    if root is None or root.tag not in ("score-partwise", "score-timewise"):
        raise NotMusicXML("it is not one MusicXML score")
    return root


def _unzipped(data: bytes) -> bytes:
    """The root file, or else the only score."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = {
            name: archive.read(name) for name in archive.namelist() if "__MACOSX" not in name
        }
    container = re.sub(rb"(?s)<!--.*?-->", b"", entries.get("META-INF/container.xml", b""))
    root = re.search(r"full-path=[\"']([^\"']*)", container.decode(errors="replace"))
    if root and root[1] in entries:
        return entries[root[1]]
    scores = [entry for entry in entries.values() if b"<score-" in entry.replace(b"\0", b"")]
    if len(scores) != 1:
        raise NotMusicXML("it is not one MusicXML score")
    return scores[0]


def bars_by_part(root: Element) -> list[tuple[str, list[tuple[Element, Element]]]]:
    """Each part's id, with its `measure` elements and the elements that hold their music."""
    if root.tag == "score-partwise":
        parts = [
            (part.get("id", ""), [(bar, bar) for bar in part.iter("measure")])
            for part in root.iterfind("part")
        ]
    else:
        found: dict[str, list[tuple[Element, Element]]] = {}
        for bar in root.iterfind("measure"):
            for part in bar.iterfind("part"):
                found.setdefault(part.get("id", ""), []).append((bar, part))
        parts = list(found.items())
    listed = [part.get("id") for part in root.iterfind("part-list/score-part")]
    parts = [part for part in parts if part[1]]
    return sorted(parts, key=lambda p: listed.index(p[0]) if p[0] in listed else len(listed))


def number(text: str | None, default: float = 0.0) -> float:
    try:
        return float(text or "")
    except ValueError:
        return default


def is_hidden(element: Element | None) -> bool:
    return element is not None and element.get("print-object") == "no"
