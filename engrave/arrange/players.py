"""A part as its player wants it on the stand."""

from __future__ import annotations

import re
from collections import Counter
from typing import Final

from engrave.arrange.naming import positions_in_each
from engrave.records import replace
from engrave.score.attributes import Change, StaffDetails
from engrave.score.copies import with_own_notes
from engrave.score.formatting import Font, Format, Image, Run, Text
from engrave.score.marks import Content, Mark, Words
from engrave.score.page import Credit, Defaults, Margins, PageLayout, SystemLayout
from engrave.score.score import Part, Score

# In millimetres.
STAFF: Final = 7.0  # read from a stand, an arm's length away
MARGIN: Final = 13.0
A4: Final = (210.0, 297.0)
LETTER: Final = (215.9, 279.4)
AMERICAN_WIDTHS: Final = (215.9, 228.6, 279.4)  # letter and legal; concert; tabloid
USUAL_TENTH: Final = 0.17  # of a file that states no scaling
# In points. A conductor's tiny staves carry text that is large beside them.
LARGEST_TEXT: Final = 14.0
LARGEST_CREDIT: Final = 24.0
LONGEST_NAME: Final = 60  # letters, for a file's name


def players(score: Score, wanted: str | tuple[str | int, ...] | None) -> list[str]:
    """Their names. In a collection, a player has the part of that name in each score."""
    scores = [each.parts for each in (score, *score.following)]
    chosen = positions_in_each(scores, wanted) if wanted else [range(len(p)) for p in scores]
    found: dict[str, str] = {}
    for names, positions in zip(map(part_names, scores), chosen, strict=True):
        for at in positions:
            found.setdefault(names[at].casefold(), names[at])
    return list(found.values())


def positions_of(player: str, scores: list[Score]) -> list[tuple[int, ...]]:
    """In each score, of the player's part or of none."""
    return [
        tuple(at for at, name in enumerate(names) if name.casefold() == player.casefold())
        for names in (part_names(score.parts) for score in scores)
    ]


def part_names(parts: list[Part]) -> list[str]:
    """One for each, different in any case, and fit to be a file's name."""
    names = [_for_file(part.name) or f"Part_{at}" for at, part in enumerate(parts, 1)]
    uses = Counter(map(str.casefold, names))
    counts: Counter[str] = Counter()
    for at, name in enumerate(names):
        if uses[key := name.casefold()] > 1:
            counts[key] += 1
            # Beside a real "Violin 1", a count would mislead: the place in the score is used.
            numbered = any(re.fullmatch(rf"{re.escape(key)}_\w+", other) for other in uses)
            names[at] = f"{name}.{at + 1}" if numbered else f"{name}_{counts[key]}"
    return names


def _for_file(name: str) -> str:
    """With no hyphen, which stands before a page's number."""
    words = re.findall(r"\w+", name.replace("♭", "b").replace("♯", "s"))
    name = "_".join(words)[:LONGEST_NAME]
    return f"Part_{name}" if name.isdecimal() else name


def for_player(alone: Score, whole: Score) -> Score:
    """`alone` is the one part, already with the marks of the whole system."""
    part = with_own_notes(alone.parts[0])
    name = _full_name(part, whole)
    part.display_name = part.display_abbreviation = ()
    growth = STAFF / 40 / (alone.defaults.millimetres_per_tenth or USUAL_TENTH)
    hidden = _hidden_staves(part)
    for measure in part.measures:
        measure.print = None
        measure.changes = [_full_size(change, hidden) for change in measure.changes]
        measure.directions = [
            replace(direction, content=tuple(_grown(c, growth) for c in direction.content))
            for direction in measure.directions
        ]
        for chord in measure.chords:
            chord.lyrics = tuple(
                lyric._replace(
                    syllables=tuple(_text(text, growth, LARGEST_TEXT) for text in lyric.syllables)
                )
                for lyric in chord.lyrics
            )
        measure.harmonies = [
            replace(harmony, format=_format(harmony.format, growth, LARGEST_TEXT))
            for harmony in measure.harmonies
        ]
    credits = [
        credit
        if isinstance(credit.content, Image)
        else credit._replace(content=_text(credit.content, 1.0, LARGEST_CREDIT))
        for credit in alone.credits
        if credit.page == 1 and "part name" not in credit.types
    ]
    credits += [Credit(1, ("part name",), name)] if name else []
    defaults = _defaults(alone.defaults, growth)
    return replace(
        alone, parts=[part], groups=[], credits=credits, defaults=defaults, rearranged=True
    )


def _full_name(part: Part, whole: Score) -> Text:
    """A score may name a group once, and only number its parts."""
    position = next((at for at, other in enumerate(whole.parts) if other.id == part.id), -1)
    groups = [g.name for g in whole.groups if g.name and g.first <= position <= g.last]
    own = part.display_name or (Run(part.name),)
    words = "".join(run.text for run in own).strip()
    if groups and not re.search(r"[^\W\dIV]", words):
        own = (*groups[-1], Run(" "), *own) if words else groups[-1]
    lines = (re.sub(r"(?<=\d)\s*\n(?=\d)", ", ", run.text).replace("\n", " ") for run in own)
    plain = tuple(Run(line, symbol=run.symbol) for line, run in zip(lines, own, strict=True))
    return plain if any(run.text.strip() for run in plain) else ()


def _hidden_staves(part: Part) -> set[int]:
    """Those that the file never shows, unless that is all of them."""
    details = [c for bar in part.measures for c in bar.changes if isinstance(c.value, StaffDetails)]
    shown = {c.staff for c in details if isinstance(c.value, StaffDetails) and c.value.visible}
    opening = {c.staff for c in part.measures[0].changes if isinstance(c.value, StaffDetails)}
    hidden = opening - shown
    return hidden if len(hidden) < part.staves else set()


def _full_size(change: Change, hidden: set[int]) -> Change:
    details = change.value
    if not isinstance(details, StaffDetails) or details.type != "regular":
        return change
    visible = change.staff not in hidden
    return change._replace(value=details._replace(size=max(details.size, 1.0), visible=visible))


def _defaults(defaults: Defaults, growth: float) -> Defaults:
    tenth = STAFF / 40
    stated = defaults.page
    side = min(stated.width or 0, stated.height or 0) * tenth / growth
    width, height = LETTER if any(abs(side - known) < 1 for known in AMERICAN_WIDTHS) else A4
    margins = Margins(*[MARGIN / tenth] * 4)
    return replace(
        defaults,
        millimetres_per_tenth=tenth,
        page=PageLayout(width / tenth, height / tenth, margins, margins),
        system=SystemLayout(),
        staff_distances={},
        word_font=_font(defaults.word_font, growth, LARGEST_TEXT),
        lyric_fonts=tuple(
            each._replace(font=_font(each.font, growth, LARGEST_TEXT))
            for each in defaults.lyric_fonts
        ),
        music_font=defaults.music_font._replace(size=None),
    )


def _grown(content: Content, growth: float) -> Content:
    if isinstance(content, Words):
        return content._replace(runs=_text(content.runs, growth, LARGEST_TEXT))
    if isinstance(content, Mark) and content.format.font.size:
        return content._replace(format=content.format._replace(font=Font()))
    return content


def _text(text: Text, growth: float, largest: float) -> Text:
    return tuple(run._replace(format=_format(run.format, growth, largest)) for run in text)


def _format(format: Format, growth: float, largest: float) -> Format:
    return format._replace(font=_font(format.font, growth, largest)) if format.font.size else format


def _font(font: Font, growth: float, largest: float) -> Font:
    return font._replace(size=min(font.size * growth, largest)) if font.size else font
