"""From the bytes of a document to a Score, by way of the reader for its format."""

from __future__ import annotations

import re

from lxml import etree

from engrave.diagnostics import LimitError, Log, ReadError
from engrave.read.encoding import to_utf8
from engrave.read.limits import Limits
from engrave.read.markup import Markup, prepare, repair
from engrave.read.musicxml.score import read_musicxml
from engrave.read.source import Package
from engrave.read.strangers import check_signature
from engrave.read.tree import whole
from engrave.score.score import Score


def read_document(
    package: Package, limits: Limits, measures: int | None, extract: str | None, lang: str | None
) -> Score:
    def convert(markup: Markup) -> Score:
        log = Log()  # a new one, so that a failed attempt leaves nothing behind
        for warning in repairs.warnings:
            log.warn(*warning)
        if markup.root == "work":
            from engrave.read.musixml import read_musixml

            score = read_musixml(
                whole(markup.data, limits), log, limits, extract=extract, lang=lang
            )
        else:
            score = read_musicxml(markup, package.fetch, log, limits, measures)
        score.warnings = log.warnings
        return score

    if package.data.startswith(b"PK"):
        from engrave.read.archive import unpack

        package = unpack(package.data, limits)
    repairs = Log()
    if package.repair:
        repairs.warn("archive", package.repair)
    check_signature(package.data)
    markup = prepare(to_utf8(package.data, repairs, decoded=package.decoded), repairs)
    package = package._replace(data=b"")
    try:
        return convert(markup)
    except etree.XMLSyntaxError as error:
        _check_parser_limits(error)
    # Well-formed files, which are nearly all, never pay for the search for faults.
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
