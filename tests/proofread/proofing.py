"""Proofreads small scores, and spoils their pages to see that it is noticed."""

from lxml import etree

import engrave
from benchmarks.proofread import Proof, compare, proofs, read_copy
from benchmarks.proofread.page.ink import read_page


def report(score, **options):
    data = score.encode()
    return compare(read_copy(data), next(proofs(data, **options)))


def faults(score, **options):
    data = score.encode()
    return [
        str(fault)
        for proof in proofs(data, **options)
        for fault in compare(read_copy(data, proof.for_player), proof).faults
    ]


def svg(score, **options):
    return etree.fromstring(engrave.render(score, **options).pages[0].svg().encode())


def marks(page, kind):
    return page.xpath(f'//*[@class="{kind}"]')


def kinds_of_fault(score, page, **options):
    proof = Proof([read_page(etree.tostring(page, encoding="unicode"))], options=options)
    return {fault.kind for fault in compare(read_copy(score.encode()), proof).faults}


def drop(element):
    element.getparent().remove(element)


def move(element, x=0, y=0):
    element.set("transform", f"translate({x} {y}) {element.get('transform', '')}")


def clef(sign, line, number=1):
    inner = f"<sign>{sign}</sign><line>{line}</line>"
    return f'<attributes><clef number="{number}">{inner}</clef></attributes>'


def key(fifths):
    return f"<key><fifths>{fifths}</fifths></key>"


def tied(*types):
    return "<notations>" + "".join(f'<tied type="{type}"/>' for type in types) + "</notations>"


def shift(type, size=8, staff=1, offset=""):
    inner = f'<direction-type><octave-shift type="{type}" size="{size}"/></direction-type>'
    offset = offset and f"<offset>{offset}</offset>"
    return f"<direction>{inner}{offset}<staff>{staff}</staff></direction>"


def barline(location, *inner):
    return f'<barline location="{location}">{"".join(inner)}</barline>'


def ending(type, number):
    return f'<ending type="{type}" number="{number}"/>'


def lyric(text):
    return f"<lyric><text>{text}</text></lyric>"


FORWARD = '<repeat direction="forward"/>'
BACKWARD = '<repeat direction="backward"/>'
