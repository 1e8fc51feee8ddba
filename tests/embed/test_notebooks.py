import webbrowser

import pytest
from IPython.core.error import UsageError
from IPython.utils.capture import capture_output
from little_scores import put, song
from lxml import etree
from music21 import converter, metadata, meter, note, stream
from sites import WIDE, heads, parsed

import engrave


@pytest.fixture
def in_music21(shell):
    engrave.use_in_music21()


def tune(notes="c4 e g c'2.", title=None):
    made = stream.Score([converter.parse(f"tinyNotation: 3/4 {notes}")])
    if title:
        made.metadata = metadata.Metadata(title=title)
    return made


def output(doc):
    return etree.HTML(doc._repr_html_())


def displayed(show):
    with capture_output() as captured:
        show()
    (only,) = captured.outputs
    return etree.HTML(only.data["text/html"])


def size(html):
    svg = html.xpath(WIDE)[0]
    return [float(svg.get(side).removesuffix("mm")) for side in ("width", "height")]


def test_a_few_bars_show_as_just_that():
    doc = engrave.render(tune())
    assert size(output(doc))[1] < 25
    assert float(etree.fromstring(doc._repr_svg_()).get("height")[:-2]) < 25
    assert "Music21" not in doc._repr_html_()
    assert size(output(engrave.render(tune(), page_size="a5"))) == [148, 210]
    assert doc.pages[0].size == pytest.approx((210, 297))


def test_a_long_score_shows_and_plays_its_first_ten_pages():
    html = output(engrave.render(song(100), page_size="100x75", play=True))
    assert len(heads(html)) == len(html.xpath("//svg")) == 10
    assert html.xpath("//engrave-player/@data-heads")[0].count("[") - 1 == sum(heads(html))
    assert "first 10 pages" in html.findtext("body/p")


def test_show_draws_a_note_alone(notebook, in_music21):
    html = displayed(note.Note("F#4").show)
    assert html.xpath("//@data-pitch") == ["F#4"]
    assert max(size(html)) < 40
    assert not html.xpath("//*[@class='time' or @class='credit']")


def test_a_rest_or_a_metre_alone_shows_as_itself(notebook, in_music21):
    shown = [displayed(note.Rest(type=type).show) for type in ("16th", "eighth", "half", "whole")]
    outlines = [frozenset(html.xpath("//defs/path/@d")) for html in shown]
    assert len(set(outlines)) == 4
    assert displayed(meter.TimeSignature("6/8").show).xpath("//*[@class='time']")


@pytest.mark.parametrize("format", [None, "musicxml", "musicxml.png", "ipython.musicxml.png"])
def test_show_takes_options_in_each_of_its_spellings(notebook, in_music21, format):
    html = displayed(lambda: tune().show(format, play=True, transpose="M2"))
    assert html.xpath(f"//engrave-player/{WIDE}//@data-pitch") == ["D4", "F#4", "A4", "D5"]


def test_a_cell_that_ends_in_a_stream_shows_it(shell, in_music21):
    assert heads(etree.HTML(shell.display_formatter.format(tune())[0]["text/html"])) == [4]
    assert "text/html" not in shell.display_formatter.format(stream.Stream())[0]


def test_outside_a_notebook_show_opens_a_web_page(in_music21, monkeypatch, tmp_path):
    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    monkeypatch.setattr("engrave.embed.music21._temporary", lambda kind: tmp_path / f"a.{kind}")
    tune().show()
    tune().show("musicxml.pdf")
    assert opened == [(tmp_path / name).as_uri() for name in ("a.html", "a.pdf")]
    assert heads(parsed(tmp_path / "a.html")) == [4]


def test_music21_still_reads_and_writes_and_needs_no_musescore(in_music21, tmp_path, capsys):
    path = tune().write("musicxml", tmp_path / "a.musicxml")
    assert len(converter.parse(path, forceSource=True).flatten().notes) == 4
    assert tune().write("musicxml.png", tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    tune().show("text")
    assert "music21.note.Note" in capsys.readouterr().out
    with pytest.raises(engrave.OptionError):
        engrave.use_in_music21(layout="tight")


def test_an_opus_gives_each_of_its_scores():
    doc = engrave.render(stream.Opus([tune(title="First"), tune("d2.", "Second")]))
    assert [box.pitch for page in doc.pages for box in page.boxes("notehead")][-2:] == ["C5", "D4"]
    assert [page.boxes("credit")[-1].text for page in doc.pages] == ["First", "Second"]
    with pytest.raises(engrave.ReadError, match="no score"):
        engrave.render(stream.Opus())


@pytest.mark.filterwarnings("ignore")
def test_partitura_scores_and_parts(tmp_path):
    partitura = pytest.importorskip("partitura")
    score = partitura.load_musicxml(put(tmp_path / "a.musicxml", song(2)))
    score.movement_title, score.composer = "A Title", "Anon."
    doc = engrave.render(score)
    assert (heads(output(doc)), doc.warnings) == ([10], ())
    assert {box.text for box in doc.pages[0].boxes("credit")} == {"A Title", "Anon."}
    assert heads(output(engrave.render(score.parts[1]))) == [2]
    with pytest.raises(engrave.ReadError, match="not Note"):
        engrave.render(score.parts[0].notes[0])


def test_the_abc_magic(shell, capsys):
    shell.extension_manager.load_extension("engrave")
    html = output(shell.run_cell_magic("abc", "play transpose=M2", "[CEG]4 |]\n"))
    assert sorted(html.xpath("//engrave-player//@data-pitch")) == ["A4", "D4", "F#4"]
    assert max(size(html)) < 50
    shell.run_cell_magic("abc", "", "CD\nE !nonsense! F")
    assert capsys.readouterr().err.startswith("line 3, column 3: ")
    with pytest.raises(UsageError, match="no option 'bars'"):
        shell.run_cell_magic("abc", "bars=2", "C")
