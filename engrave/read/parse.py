"""From the bytes of an XML document to a Score, by way of the reader for its root."""

from __future__ import annotations

import re

from lxml import etree

from engrave.diagnostics import LimitError, Log, ReadError
from engrave.read.encoding import to_utf8
from engrave.read.markup import Markup, prepare
from engrave.read.musicxml.score import read_musicxml
from engrave.read.source import Package, Request
from engrave.read.tree import Element, whole
from engrave.score.score import Score


def read_xml(package: Package, request: Request, repairs: Log) -> Score | Element:
    """A score with all its warnings, or the root of an opus."""
    limits = request.limits

    def convert(markup: Markup) -> Score | Element:
        log = Log()  # a new one, so that a failed attempt leaves nothing behind
        for warning in repairs.warnings:
            log.warn(*warning)
        if markup.root == "opus":
            return whole(markup.data, limits)
        if markup.root == "work":
            from engrave.read.musixml import read_musixml

            score = read_musixml(
                whole(markup.data, limits), log, limits, request.extract, request.lang
            )
        else:
            score = read_musicxml(markup, package.fetch, log, limits, request.measures)
        score.warnings = log.warnings
        return score

    markup = prepare(to_utf8(package.data, repairs, decoded=package.decoded), repairs)
    package.data = b""  # so that a large file is not held twice
    try:
        return convert(markup)
    except etree.XMLSyntaxError as error:
        _check_parser_limits(error)
    # Well-formed files, which are nearly all, never pay for the search for faults.
    from engrave.read.repairs import repair

    try:
        return convert(repair(markup, repairs, limits))
    except etree.XMLSyntaxError as error:
        _check_parser_limits(error)
        cause = re.sub(r",? line \d+, column \d+$", "", error.msg)[:200]
        raise ReadError(f"the XML is not well-formed at line {error.lineno}: {cause}") from None


def _check_parser_limits(error: etree.XMLSyntaxError) -> None:
    # By wording, because libxml2 has had an error code for its limits only since 2.13.
    if "Excessive depth" in error.msg:
        raise LimitError(f"elements are nested too deeply (line {error.lineno})")
    if "XML_PARSE_HUGE" in error.msg or "huge text node" in error.msg:
        raise LimitError(f"a text or name is too long to parse (line {error.lineno})")
