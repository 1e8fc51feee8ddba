"""Where output goes when little is said: open files, no -o, thumbnails, and cropped excerpts."""

import io

import pytest
from little_scores import put, song
from PIL import Image
from reading import direction, note, png, solo

import engrave
from engrave.cli import main

RIGHTS = "<identification><rights>Public domain</rights></identification><part-list>"


def test_save_takes_a_binary_file(tmp_path):
    document, file = engrave.render(song()), io.BytesIO()
    assert document.save(file, "pdf") == []
    assert file.getvalue() == document.pdf()
    with open(tmp_path / "named.svg", "wb") as named:
        document.pages[0].save(named)
    assert (tmp_path / "named.svg").read_text() == document.pages[0].svg()


def test_an_open_file_that_cannot_take_it():
    with pytest.raises(engrave.OptionError, match="give a format"):
        engrave.render(song()).save(io.BytesIO())
    with pytest.raises(engrave.OptionError, match="one page of svg"):
        engrave.render(song(60), page_size="a6").save(io.BytesIO(), "svg")
    with pytest.raises(engrave.WriteError, match="wb"):
        engrave.render(song()).save(io.StringIO(), "svg")


def test_without_an_output_each_file_stands_beside_its_score(tmp_path):
    first, second = put(tmp_path / "a" / "one.xml"), put(tmp_path / "b" / "c" / "two.musicxml")
    assert main([str(first), "-f", "pdf"]) == 0
    assert main([str(first), str(tmp_path / "b"), "-f", "midi", "-q"]) == 0
    made = set(tmp_path.rglob("*.*")) - {first, second}
    assert made == {
        first.with_suffix(".pdf"),
        first.with_suffix(".mid"),
        second.with_suffix(".mid"),
    }


def test_it_never_overwrites_its_input(tmp_path, capsys):
    disguised = put(tmp_path / "song.pdf")
    assert main([str(disguised), "-f", "pdf"]) == 1
    assert disguised.read_text() == song()
    assert "its own input" in capsys.readouterr().err


def test_it_never_overwrites_another_input_or_a_score_s_picture(tmp_path, capsys):
    first, second = put(tmp_path / "a.xml"), put(tmp_path / "a.midi.xml")
    assert main([str(first), str(second), "-f", "midixml"]) == 0
    assert second.read_text() == song()
    (tmp_path / "p.png").write_bytes(png())
    shows = solo(direction('<image source="p.png" type="image/png"/>') + note(duration=48))
    assert main([str(put(tmp_path / "p.xml", shows)), "-f", "png"]) == 1
    assert (tmp_path / "p.png").read_bytes() == png()


def test_a_batch_with_no_workers_starts_no_thread(tmp_path, monkeypatch):
    monkeypatch.setattr("threading.Thread.start", None)
    (result,) = engrave.convert(put(tmp_path / "a.xml"), tmp_path)
    assert result.outputs == (tmp_path / "a.svg",)


@pytest.mark.parametrize(
    ("name", "format"),
    [("thumb", "PNG"), ("thumb.tmp", "PNG"), ("thumb.JPG", "JPEG"), ("thumb.webp", "WEBP")],
)
def test_a_thumbnail_fits_its_box(name, format, tmp_path):
    score = put(tmp_path / "song.xml")
    assert main([str(score), "--thumbnail", "256x256", "-o", str(tmp_path / name)]) == 0
    with Image.open(tmp_path / name) as image:
        assert (image.format, image.size) == (format, (181, 256))


def test_a_wide_page_fills_the_box_across():
    picture = engrave.thumbnail(song(), (256, 256), page_size="a4-landscape")
    assert Image.open(io.BytesIO(picture)).size == (256, 181)
    with pytest.raises(engrave.OptionError, match="256x256"):
        engrave.thumbnail(song(), "256x")


def test_a_jpeg_of_clear_paper_is_white():
    picture = engrave.thumbnail(song(), 90, format="jpeg", background="transparent")
    assert min(Image.open(io.BytesIO(picture)).getpixel((1, 1))) > 250


def test_a_falling_interval_is_not_taken_for_a_flag(tmp_path):
    score = put(tmp_path / "song.xml")
    assert main([str(score), "--transpose", "-m3", "-f", "midi"]) == 0
    assert (tmp_path / "song.mid").read_bytes() == engrave.render(song(), transpose=-3).midi()


def test_an_excerpt_has_no_credits_unless_asked_and_then_the_footer_follows():
    source = song().replace("<part-list>", RIGHTS)
    assert not engrave.render(source, measures="2-3").pages[0].boxes("credit")
    (page,) = engrave.render(source, measures="2-3", title=True, crop=True).pages
    credits = {box.text: box for box in page.boxes("credit")}
    staff = page.boxes("staff-lines")[-1]
    assert "Little Song" in credits
    assert 0 < credits["Public domain"].y - staff.y - staff.height < 60
