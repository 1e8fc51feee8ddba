"""Text in PDF: showing letters, and embedding the part of a face that they use."""

from __future__ import annotations

import re
import struct
import zlib
from itertools import groupby
from typing import Any, Final

import pydyf
import uharfbuzz as hb

from engrave.diagnostics import FontError
from engrave.display.ink import Letter
from engrave.typeface.face import Face
from engrave.write.pdf.objects import add, stream, text_string, utf16
from engrave.write.values import number

_UNITS: Final = 1000  # of an em, in PDF's font dictionaries
_UNUSED_TABLES: Final = (b"GSUB", b"GPOS", b"GDEF", b"BASE", b"MATH", b"COLR", b"CPAL", b"kern")
_BLOCK: Final = 100  # the most mappings that a CMap's block may hold
_CMAP: Final = (
    "/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n"
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def\n"
    "/CMapName/Adobe-Identity-UCS def/CMapType 2 def\n"
    "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n{}"
    "endcmap CMapName currentdict/CMap defineresource pop end end"
)


def can_embed(face: Face) -> bool:
    """PDF 1.7 takes CFF and TrueType outlines, where the face's licence bits allow a subset.

    An instance of a variable font becomes one or the other.
    """
    rights = int.from_bytes(_table(face.font.face, "OS/2")[8:10])
    forbidden = rights & 0x000F == 0x0002 or rights & 0x0300
    return not forbidden and not {"CFF ", "glyf", "fvar"}.isdisjoint(face.font.face.table_tags)


class Font:
    """A face as one PDF uses it. A character's code is its glyph id."""

    def __init__(self, face: Face, name: str) -> None:
        self.face = face
        self.name = name
        self.texts: dict[int, str] = {}
        self._widths: dict[int, int] = {}

    def show(self, size: float, letters: list[Letter], reading: str | None = None) -> str:
        """`reading` is what a search finds in the letters' place, if it is not they."""
        shown = ""
        for (y, actual), stretch in groupby(letters, self._setting):
            part = self._stretch(size, y, list(stretch))
            shown += part if actual is None or reading else _read_as(actual.text, part)
        shown = _read_as(reading, shown) if reading else shown
        return f"BT/{self.name} {number(size, 3)} Tf {shown}ET "

    def _setting(self, letter: Letter) -> tuple[float, Letter | None]:
        """Its baseline; and itself where the glyph's entry in the text map says something else."""
        if not self.texts.get(letter.gid):
            self.texts[letter.gid] = letter.text
            self._widths[letter.gid] = round(self.face.advance(letter.gid) * _UNITS)
        mapped = letter.text and self.texts[letter.gid] == letter.text
        return letter.y, None if mapped else letter

    def _stretch(self, size: float, y: float, letters: list[Letter]) -> str:
        start, pen, codes = letters[0].x, 0, []
        for gid, x, _, _ in letters:
            kern = pen - round((x - start) / size * _UNITS)
            codes.append(f">{kern}<{gid:04x}" if kern else f"{gid:04x}")
            pen += self._widths[gid] - kern
        return f"1 0 0 -1 {number(start)} {number(y)} Tm[<{''.join(codes)}>]TJ "

    def embed(self, document: pydyf.PDF) -> str:
        gids = sorted(self.texts)
        subset, name = self._subset(gids), self._subset_name(gids)
        descendant = {
            "Type": "/Font",
            "BaseFont": name,
            "CIDSystemInfo": "<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>",
            "W": f"[{''.join(f'{gid}[{self._widths[gid]}]' for gid in gids)}]",
        }
        if outlines := _table(subset, "CFF "):
            file = {"FontFile3": add(document, stream(outlines, Subtype="/CIDFontType0C"))}
            descendant |= {"Subtype": "/CIDFontType0"}
        else:
            data = subset.blob.data
            file = {"FontFile2": add(document, stream(data, Length1=len(data)))}
            descendant |= {"Subtype": "/CIDFontType2", "CIDToGIDMap": "/Identity"}
        descriptor = pydyf.Dictionary(self._descriptor(name) | file)
        descendant["FontDescriptor"] = add(document, descriptor)
        font = {
            "Type": "/Font",
            "Subtype": "/Type0",
            "BaseFont": name,
            "Encoding": "/Identity-H",
            "DescendantFonts": f"[{add(document, pydyf.Dictionary(descendant))}]",
            "ToUnicode": add(document, stream(self._text_map(gids))),
        }
        return add(document, pydyf.Dictionary(font))

    def _subset(self, gids: list[int]) -> Any:
        wanted, flags = hb.SubsetInput(), hb.SubsetFlags
        wanted.glyph_set.update(gids)
        wanted.drop_table_tag_set.update([int.from_bytes(tag) for tag in _UNUSED_TABLES])
        # The identity charset keeps codes equal to glyph ids in CID-keyed (mostly CJK) faces.
        wanted.flags = flags.RETAIN_GIDS | flags.NOTDEF_OUTLINE | flags.CFF_IDENTITY_CHARSET
        try:
            subset = hb.subset(self.face.font.face, wanted)
        except RuntimeError:
            raise FontError(f"{self.face.path}: the font is damaged: cannot embed it") from None
        if "fvar" not in subset.table_tags:
            return subset
        from engrave.typeface.font_files import static_instance

        # Of the subset, since an instance of a whole Chinese font takes minutes.
        return hb.Face(static_instance(subset.blob.data, self.face.cut.axes, self.face.path))

    def _subset_name(self, gids: list[int]) -> str:
        """Six capitals that tell this subset from others, and the face's PostScript name."""
        stated = self.face.font.face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or ""
        name = re.sub(r"[^A-Za-z0-9-]", "", stated)[:63] or "Font"
        digest = zlib.crc32(f"{self.name}{gids}".encode())
        tag = "".join(chr(ord("A") + digest // 26**place % 26) for place in range(6))
        return f"/{tag}+{name}"

    def _descriptor(self, name: str) -> dict[str, Any]:
        face, scale = self.face.font.face, _UNITS / self.face.units
        box = struct.unpack(">4h", _table(face, "head")[36:44].ljust(8, b"\0"))
        slant = int.from_bytes(_table(face, "post")[4:6], signed=True)
        extents = self.face.font.get_font_extents("ltr")
        return {
            "Type": "/FontDescriptor",
            "FontName": name,
            "Flags": 4 | (64 if slant else 0),  # symbolic, and perhaps italic
            "FontBBox": f"[{' '.join(str(round(edge * scale)) for edge in box)}]",
            "ItalicAngle": slant,
            "Ascent": round(extents.ascender * scale),
            "Descent": round(extents.descender * scale),
            "CapHeight": round(-self.face.box(self.face.gid(ord("H")))[1] * _UNITS),
            "StemV": 80,  # required, but only read to stand in for a font that is not embedded
        }

    def _text_map(self, gids: list[int]) -> bytes:
        rows = [f"<{gid:04x}> <{utf16(self.texts[gid])}>\n" for gid in gids if self.texts[gid]]
        blocks = [rows[start : start + _BLOCK] for start in range(0, len(rows), _BLOCK)]
        body = "".join(f"{len(block)} beginbfchar\n{''.join(block)}endbfchar\n" for block in blocks)
        return _CMAP.format(body).encode("ascii")


def _read_as(text: str, shown: str) -> str:
    return f"/Span<</ActualText{text_string(text)}>>BDC {shown}EMC "


def _table(face: Any, tag: str) -> bytes:
    return bytes(face.reference_table(tag).data)
