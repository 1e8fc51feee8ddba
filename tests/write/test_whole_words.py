"""A word that is split over notes can be found whole in the PDF."""

import io
import shutil
import subprocess
from contextlib import closing

import pypdfium2
import pytest
from PIL import Image, ImageChops, ImageFilter

import engrave


def song(*verses, before_last_bar="", voices="1"):
    """Two notes to a bar. A verse is syllables with hyphens; a star makes one italic."""
    notes = []
    for number, syllables in enumerate(zip(*map(str.split, verses), strict=True)):
        lyrics = "".join(lyric(*each) for each in enumerate(syllables, 1))
        notes.append(
            "<note><pitch><step>G</step><octave>4</octave></pitch><duration>1</duration>"
            f"<voice>{voices[number % len(voices)]}</voice><type>quarter</type>{lyrics}</note>"
        )
    bars = ["".join(notes[at : at + 2]) for at in range(0, len(notes), 2)]
    bars[0] = f"<attributes><divisions>1</divisions></attributes>{bars[0]}"
    bars[-1] = before_last_bar + bars[-1]
    return (
        "<score-partwise><part-list><score-part id='P'><part-name/></score-part></part-list>"
        f"<part id='P'>{''.join(f'<measure>{bar}</measure>' for bar in bars)}</part>"
        "</score-partwise>"
    )


def lyric(verse, syllable):
    kind = ("single", "begin", "end", "middle")[syllable.endswith("-") + 2 * (syllable[0] == "-")]
    style = " font-style='italic'" if "*" in syllable else ""
    text = syllable.strip("-*").replace("_", "</text><elision/><text>")
    tags = f"<syllabic>{kind}</syllabic><text{style}>{text}</text>"
    return f"<lyric number='{verse}'>{tags}</lyric>" if text else ""


def by_pdfium(data):
    with closing(pypdfium2.PdfDocument(data)) as document:
        return " ".join(page.get_textpage().get_text_range() for page in document)


def by_pdftotext(data):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    return subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True).stdout.decode()


TWO_VERSES = ("with Phil- -o- -mel", "Lul- -la- -by sing")
WORDS = "with Philomel Lullaby sing"


@pytest.mark.parametrize("read", [by_pdfium, by_pdftotext])
@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (song(*TWO_VERSES), {}, WORDS),
        (song(*TWO_VERSES), {"bars_per_system": 1}, WORDS),
        (
            song(*TWO_VERSES, before_last_bar="<print new-page='yes'/>"),
            {"layout": "encoded"},
            WORDS,
        ),
        (song(*TWO_VERSES), {"music_font": "Petaluma"}, WORDS),
        (song(*TWO_VERSES, voices="1122"), {}, WORDS),
        (song("Phil- * -o- -mel"), {}, "Philomel"),
        (song("Phil- -o*- -mel sings"), {}, "Philomel sings"),
        (song("Phil*- -o*- -mel* sings"), {"text_font": "Petaluma Script"}, "Philomel sings"),
        (song("glo- -ria_in- -fi- -nita"), {}, "gloria infinita"),
        (song("Сла- -ва 1. end-"), {}, "Слава 1. end"),
    ],
    ids=[
        *("verses", "line break", "page break", "script", "change of voice", "melisma"),
        *("change of style", "synthesised", "elision", "unfinished"),
    ],
)
def test_each_word_is_there_once_and_whole(read, source, options, words):
    text = read(engrave.render(source, title=False, hide="measure-number", **options).pdf())
    assert sorted(text.split()) == sorted(words.split())


def test_joined_syllables_stay_under_their_notes():
    document = engrave.render(song(*TWO_VERSES), width=100)
    drawn = Image.open(io.BytesIO(document.pages[0].png(width=1600)))
    with closing(pypdfium2.PdfDocument(document.pdf())) as pdf:
        shown = pdf[0].render(scale=1600 / pdf[0].get_width()).to_pil().convert("L")
    difference = ImageChops.difference(shown.crop(drawn.getbbox()), drawn)
    assert difference.filter(ImageFilter.BoxBlur(1)).getextrema()[1] < 160
