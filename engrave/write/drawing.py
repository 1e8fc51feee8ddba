"""A sheet as an svgwrite Drawing, for users to draw on."""

from __future__ import annotations

import copy
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import svgwrite

from engrave.display.sheet import Sheet
from engrave.write.svg import svg


class _Finished:
    """What svgwrite needs of a child. Its own elements would take twenty times as long."""

    def __init__(self, element: Element) -> None:
        self.elementname = element.tag
        self._element = element

    def get_xml(self) -> Element:
        return copy.deepcopy(self._element)


def drawing(sheet: Sheet) -> Any:
    # Expat, unlike ElementTree's parser, leaves `xlink:href` as svgwrite itself spells it.
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.Parse(svg(sheet), True)
    root = builder.close()

    # Its validator predates `role`, and refuses it.
    result = svgwrite.Drawing(debug=False)
    result.attribs.update(root.attrib)
    result.elements[:0] = [_Finished(child) for child in root]
    return result
