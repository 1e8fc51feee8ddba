"""What speaks to all the players, and must be shown though its own part is left out or hidden."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from engrave.records import replace
from engrave.score.formatting import Image
from engrave.score.marks import Content, Direction, Words, family
from engrave.score.score import Barline, Measure
from engrave.score.spanners import Line

SIGNS: Final = ("rehearsal", "segno", "coda")
OWN_BARLINES: Final = (None, "regular", "none", "tick", "short")  # the others divide for everyone
JUMP_WORDS: Final = re.compile(
    r"\b(d\. ?[cs]\b|d[cs] al|da capo|dal segno|fine\W*$|coda\b|segno\b)|^fin\W*$"
)
# Files seldom say that such words are for everyone, though no player can do without them.
# A term must open a phrase or follow a word of degree, unlike that in "ôtez vite la sourdine".
TEMPO_WORDS: Final = re.compile(
    r"(^\W*|[,.;] |\b(e|ed|et|und|and|a|au|al|in|im|i|più|piu|meno|poco|molto|sempre|assai|con|ben"
    r"|l'istesso|quasi|sehr|etwas|ziemlich|nicht|zu|immer|noch|wieder|très|peu|plus|moins|assez"
    r"|very|little|much) )"
    r"(rit|riten\w*|ritard\w*|rall\w*|accel\w*|string(?=\.|endo)\w*|allarg\w*|slarg\w*|tempo"
    r"|rubato|mosso|moto|stretto|animato|animando|grave|larg(o|hetto|amente)|lent(o|ement)?"
    r"|adagi\w+|andant\w+|moderato|allegr\w+|viv(ace|o)|prest(o|issimo)|attacca|g\. ?p"
    r"|maestoso|brio|comodo|meno(?=\W*$)"
    r"|langsam\w*|schnell\w*|rasch\w*|lebhaft\w*|bewegt\w*|m[äa](ss|ß)ig|zeitma\w+|zurückhalt\w+"
    r"|breiter|(?<=sehr )breit|ruhiger|flie(ss|ß)end\w*|drängend|beschleunig\w+|geschwind\w*"
    r"|vif|vite|mod[ée]r[ée]|anim[ée]z?|reten(u|ez)|c[ée]dez|pressez|mouv(emen)?t|ralenti\w*"
    r"|[ée]largi\w*|slow(er|ly)?|fast(er)?|swing|moderately|broadly|briskly|lively|quicker)\b"
)
# With a capital, and over the top staff, these name a section or its pace.
SECTION_WORDS: Final = re.compile(
    r"(Trio|Menuet\w*|Minuet\w*|Scherzo|Marcia|Thema?e?|Tema|Var(\.|iat\w+)|Intro\w*|Verse|Chorus"
    r"|Refrain|Bridge|Interlude|Outro|Sostenuto|Tranquillo|Agitato|Breit|Ruhig)(?!\w)"
)


def borrowed(shown: list[Measure], others: list[Measure]) -> Measure:
    """What the top staff takes over from `others` in one bar. Its barlines only carry signs."""
    loan = Measure(shown[0].number, shown[0].duration)
    having = [*shown, loan]
    for other in others:
        if other.directions and (directions := list(_lacking(having, other.directions))):
            loan.directions += directions
            loan.spanners += _dashes_after(directions, other)
        taken = {harmony.onset for harmony in (*shown[0].harmonies, *loan.harmonies)}
        loan.harmonies += [
            replace(harmony, staff=0)
            for harmony in other.harmonies
            if harmony.system and harmony.onset not in taken
        ]
        for barline in other.barlines:
            here = [each for measure in having for each in _in_place_of(barline, measure.barlines)]
            wanted = {*SIGNS, "fermata"} - {family(mark) for each in here for mark in each.marks}
            if marks := tuple(mark for mark in barline.marks if family(mark) in wanted):
                loan.barlines.append(Barline(barline.location, barline.onset, marks=marks))
    return loan


def lends_all(own: Measure, others: list[Measure]) -> bool:
    """Whether its directions would all be shown, word for word, if its part were hidden."""
    said = _said(others)
    return all(
        (kind := general_kind(each, direction))
        and ((kind, direction.onset) not in said or (kind, _wording(each).casefold()) in said)
        for direction in own.directions
        for each in direction.content
    )


def with_barlines(own: Measure, others: list[Measure]) -> list[Barline]:
    """Its barlines, with the repeats and double bars that some files state in one part alone."""
    barlines = own.barlines
    for other in (barline for measure in others for barline in measure.barlines):
        here = _in_place_of(other, barlines)
        if other.repeat:
            if all(each.repeat != other.repeat for each in here):
                barlines = [*barlines, other._replace(marks=(), opens=None)]
        elif (
            other.style not in OWN_BARLINES
            and other.location != "middle"
            and all(each.style in (None, "regular") and not each.repeat for each in here)
        ):
            # Of several barlines in one place, the first gives the style.
            barlines = [other._replace(marks=(), opens=None), *barlines]
    return barlines


def _in_place_of(barline: Barline, barlines: list[Barline]) -> list[Barline]:
    place = barline.location, barline.onset
    return [each for each in barlines if (each.location, each.onset) == place]


def _dashes_after(directions: list[Direction], other: Measure) -> Iterator[Line]:
    """They tell how long a ritardando lasts. Beside other words, they may be a crescendo's."""
    onsets = {direction.onset for direction in directions}
    for direction in other.directions:
        words = (each for each in direction.content if family(each) == "words")
        if not all(general_kind(each, direction) for each in words):
            onsets.discard(direction.onset)
    for line in other.spanners:
        if isinstance(line, Line) and line.kind == "dashes" and line.start.onset in onsets:
            yield replace(line, staff=0, placement="above")


def _lacking(shown: list[Measure], others: list[Direction]) -> Iterator[Direction]:
    """Those for all players among `others`, made fit for the top staff, that `shown` does not say.

    Large scores repeat such marks above several parts, not always in the same words or place.
    """
    said = _said(shown)
    for direction in others:
        content = tuple(
            each
            for each in direction.content
            if (kind := general_kind(each, direction))
            and not said & {(kind, direction.onset), (kind, _wording(each).casefold())}
        )
        if content:
            yield replace(direction, staff=0, content=content, placement="above")


def _said(measures: list[Measure]) -> set[tuple[str, int | str]]:
    """Each kind of mark for all players in them, with its onset and with its wording."""
    return {
        key
        for measure in measures
        for direction in measure.directions
        for content in direction.content
        if (kind := general_kind(content, direction)) and content.format.visible
        for key in ((kind, direction.onset), (kind, _wording(content).casefold()))
    }


def general_kind(content: Content, direction: Direction) -> str | None:
    """What it is to the whole system; None where it speaks to its own part."""
    kind = family(content)
    if kind in (*SIGNS, "metronome"):
        return kind
    if kind == "words":
        words = _wording(content)
        if direction.heading:
            return "heading"
        if direction.jump or JUMP_WORDS.search(words.casefold()):
            return "jump"
        if direction.tempo or TEMPO_WORDS.search(words.casefold()):
            return "tempo"
        if direction.placement != "below" and not direction.staff and SECTION_WORDS.match(words):
            return "section"
    beside_a_sign = any(family(each) in (*SIGNS, "metronome") for each in direction.content)
    return kind if direction.system or (beside_a_sign and kind == "words") else None


def _wording(content: Content) -> str:
    if isinstance(content, Words):
        return " ".join("".join(run.text for run in content.runs).split())
    if isinstance(content, Image):
        return ""
    return content.name + content.text + "".join(map(_wording, content.children))
