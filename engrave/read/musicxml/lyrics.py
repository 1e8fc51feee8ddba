"""Lyrics, and the lines that their verses stand on."""

from __future__ import annotations

import re
from typing import Any, Final

from engrave.read.musicxml.draft import Bar, Draft, VerseStyle
from engrave.read.musicxml.formats import Context, attributes_of
from engrave.read.musicxml.music_text import with_symbols
from engrave.read.musicxml.notations import add_editorial
from engrave.read.musicxml.texts import EDITORIAL
from engrave.read.tree import Element, listed
from engrave.score.formatting import PLAIN, Run, Text
from engrave.score.marks import Lyric
from engrave.score.notes import Chord, Note, NoteSound

SYLLABICS: Final[dict[Any, str]] = {name: name for name in ("single", "begin", "middle", "end")}
EXTENDS: Final = ("start", "stop", "continue")


def note_verse(cx: Context, draft: Draft, element: Element) -> VerseStyle | None:
    """Count a `lyric` towards its part's verses. None if it is not printed."""
    attributes = attributes_of(element)
    style = draft.verse_styles.get(attributes)
    if style is None:
        stated = cx.split(element, attributes)[0]
        if not stated.visible:
            return None
        number, name = cx.text(element, "number"), cx.text(element, "name")
        draft.verses.add(number or name or "1")
        cx.check("verses", len(draft.verses), "verses in a part", element)
        draft.part.has_lyrics = True
        style = draft.verse_styles[attributes] = (stated, number, name)
    return style


def read_lyric(bar: Bar, element: Element, chord: Chord, note: Note) -> None:
    cx = bar.cx
    style = note_verse(cx, bar.draft, element)
    printed = style is not None and _is_printed(cx, element, note)
    style = style or (cx.format(element), cx.text(element, "number"), cx.text(element, "name"))
    label = style[1:]
    children = listed(element)
    if len(children) > cx.limits.marks:
        cx.check("marks", len(children), "elements in one lyric", element)
    syllables: list[Text] = []
    elisions: list[Run] = []
    elision = None
    syllabic, extend, extend_format = "single", None, PLAIN
    for child in children:
        tag = child.tag
        if tag == "text":
            runs = _runs(cx, child, label)
            if syllables and elision is None:
                syllables[-1] += runs
            elif runs:
                elisions += [elision] if syllables and elision else []
                syllables.append(runs)
                elision = None
        elif tag == "syllabic":
            syllabic = SYLLABICS.get(child.text) or cx.choice(child, SYLLABICS) or "single"
        elif tag == "elision":
            elision = _elision(cx, child)
        elif tag == "extend":
            extend, extend_format = cx.choice(child, EXTENDS, "type") or "start", cx.format(child)
        elif tag in EDITORIAL:
            if printed:
                add_editorial(bar, child, chord, note)
            if tag == "level" and cx.flag(child, "reference"):
                style = (style[0]._replace(reference=True), *label)
        else:
            cx.unsupported(child)
    if not syllables and not extend:
        return
    if not syllables and extend == "start":  # a bare `extend` carries on the one before
        extend = "continue"
    times = cx.times(element, "time-only") if element.get("time-only") else ()
    lyric = Lyric(
        0, tuple(syllables), syllabic, tuple(elisions), extend, *style, extend_format, times
    )
    if not printed:  # it is still sung
        sound = note.sound or NoteSound()
        cx.check("verses", len(sound.lyrics) + 1, "verses under one note", element)
        note.sound = sound._replace(lyrics=(*sound.lyrics, lyric))
    elif lyric not in chord.lyrics:
        if chord.lyrics:
            cx.check("verses", len(chord.lyrics) + 1, "verses under one note", element)
        chord.lyrics += (lyric,)


def _is_printed(cx: Context, element: Element, note: Note) -> bool:
    stated = cx.flag(element.getparent(), "print-lyric")
    return (note.format.visible or cx.dialect.hides_lyrics_apart) if stated is None else stated


def _runs(cx: Context, element: Element, label: tuple[str, str]) -> Text:
    text, stated = cx.content(element), cx.format(element)
    if "\n" in text or "\t" in text:
        text = " ".join(text.split())
    if " " in text:
        following = element.getnext()
        text = text.strip(" ") if following is None or following.tag != "text" else text.lstrip(" ")
    if (languages := cx.lyric_languages) and not stated.lang:
        lang = next((languages[key] for key in (*label, "") if key in languages), None)
        stated = stated._replace(lang=lang) if lang else stated
    return tuple(with_symbols(Run(text, stated))) if text else ()


def _elision(cx: Context, element: Element) -> Run:
    text, stated = cx.content(element), cx.format(element)
    if not text and stated.smufl:
        return Run(stated.smufl, stated, "glyph")
    return with_symbols(Run(text, stated))[0] if text and "\n" not in text else Run("", stated)


def number_verses(draft: Draft) -> None:
    """Verse numbers are labels: put them in natural order, and give each a line."""
    if not draft.verses:
        return
    lines = {label: line for line, label in enumerate(sorted(draft.verses, key=_natural))}
    for measure in draft.part.measures:
        for chord in measure.chords:
            if len(chord.lyrics) > 1 or (chord.lyrics and len(lines) > 1):
                chord.lyrics = _on_lines(chord.lyrics, lines)


def _on_lines(lyrics: tuple[Lyric, ...], lines: dict[str, int]) -> tuple[Lyric, ...]:
    placed: dict[int, Lyric] = {}
    for lyric in lyrics:
        line = lines[lyric.number or lyric.name or "1"]
        while line in placed and placed[line].syllables and lyric.syllables:
            line += 1
        if lyric.syllables or line not in placed:
            placed[line] = lyric._replace(verse=line) if line else lyric
    return tuple(map(placed.__getitem__, sorted(placed)))


def _natural(label: str) -> tuple[list[str], str]:
    pieces = re.split("([0-9]+)", label)
    return [piece.zfill(12) if piece.isdigit() else piece for piece in pieces], label
