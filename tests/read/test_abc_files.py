"""Recognition, books, loose files and limits."""

import io
import pickle
import subprocess
import sys

import pytest
from tunes import chords, credits, joins, lengths, pitches, read_abc, warnings

import engrave
from engrave.read import read
from engrave.read.abc.signature import is_abc

BOOK = """\
L:1/4
O:Here

X:1
T:Lark, The
K:G
F|

Some prose, between the tunes.

X:05
T:Wren
T:Other Name
O:There
L:1/8
K:C
F|
X:9
T:1
K:F
B|
"""


def tunes(score):
    return [score, *score.following]


@pytest.mark.parametrize(
    "text",
    [
        BOOK, "K:D\nDEFG", "[FAc]2 [GBd]2 | [CEG]4 |]", "CDEF GABc", "%abc\nA", '"Am"A2|',
        "From: a@example.org\nSubject: a reel\n\nHere it is.\n\nX:1\nK:D\nA|",
        "\ufeff  L:1/4\n  AB",
    ],
)  # fmt: skip
def test_abc_is_recognised(text):
    assert is_abc(text.encode())
    assert is_abc(text.encode("utf-16"))


@pytest.mark.parametrize(
    "text",
    ["", "Dear all,\nhello | world", '{"a": "|"}', "[1, 2]", "<a>|</a>", "bad", "name|size\n1|2"],
)
def test_other_text_is_not(text):
    assert not is_abc(text.encode())


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "tune.txt"
    path.write_text("K:D\nDEFG")
    for source in (path, str(path), path.read_bytes(), io.BytesIO(b"K:D\nDEFG"), "K:D\nDEFG"):
        assert pitches(engrave.load(source)) == "D4 E4 F#4 G4"


def test_musicxml_never_imports_the_reader():
    code = (
        "import sys, engrave\n"
        "try: engrave.load('<score-partwise/>')\n"
        "except engrave.ReadError: print([name for name in sys.modules if '.abc.' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_book_is_its_tunes_in_turn():
    book = read_abc(BOOK)
    assert [(tune.title, pitches(tune), lengths(tune)) for tune in tunes(book)] == [
        ("Lark, The", "F#4", "2"), ("Wren", "F4", "1"), ("1", "Bb4", "2"),
    ]  # fmt: skip
    assert [dict(credits(tune))["origin"] for tune in tunes(book)] == ["Here", "There", "Here"]
    assert len({chords(tune)[0].notes[0].serial for tune in tunes(book)}) == 3
    assert not book.warnings
    assert len(pickle.loads(pickle.dumps(book)).following) == 2


def test_tunes_share_a_page_unless_told_not_to():
    assert len(engrave.render(BOOK).pages) == 1
    assert len(engrave.render(BOOK.replace("X:05", "%%newpage\nX:05")).pages) == 2
    assert len(engrave.render("%%oneperpage\n" + BOOK).pages) == 3


@pytest.mark.parametrize(
    ("wanted", "title"),
    [(5, "Wren"), ("1", "Lark, The"), ("the lark", "Lark, The"), ("OTHER name", "Wren"), (9, "1")],
)
def test_a_tune_is_chosen_by_number_or_title(wanted, title):
    score = read(BOOK, tune=str(wanted))
    assert (score.title, score.following) == (title, ())


def test_a_chosen_tune_keeps_the_file_header():
    assert lengths(read_abc(BOOK, tune=9)) == "2"


def test_a_tune_that_is_not_there():
    with pytest.raises(engrave.OptionError, match=r"tune 1 'Lark, The', tune 05 'Wren'"):
        read_abc(BOOK, tune=2)


def test_only_the_opening_tunes_are_read_for_a_first_page():
    assert [tune.complete for tune in tunes(read_abc(BOOK, measures=2))] == [True, False]


@pytest.mark.parametrize("bad", ["X:2\nT:No music", "X:2\nK:C\nZ999999|", "X:2\nP:A9999\nK:C\nA"])
def test_one_bad_tune_does_not_cost_the_others(bad):
    book = read_abc(f"X:1\nK:C\nA|\n\n{bad}\n\nX:3\nK:C\nB|")
    assert list(map(pitches, tunes(book))) == ["A4", "B4"]
    assert [(w.code, w.line) for w in book.warnings] == [("tune-left-out", 5)]


def test_a_header_alone_shows_its_key():
    assert "key" in engrave.render("K:Eb\n").pages[0].svg()


@pytest.mark.parametrize(
    "data",
    [
        "X:1\nT:Été\nK:C\nA|".encode("latin-1"),
        "X:1\r\nT:Été\r\nK:C\r\nA|\r\n\x1a".encode("utf-8-sig"),
        "X:1\rT:Été\rK:C\rA|".encode("utf-16"),
        "%é\n".encode("latin-1") + "X:1\nT:Été\nK:C\nA|".encode(),
    ],
)
def test_encodings_and_line_ends(data):
    score = read_abc(data)
    assert (score.title, pitches(score), score.warnings) == ("Été", "A4", ())


def test_text_in_another_encoding_is_warned_of():
    assert warnings("X:1\nT:Калинка\nK:C\nA|".encode("cp1251")) == [("encoding", 2, 3)]


def test_a_stated_charset():
    assert read_abc("I:abc-charset iso-8859-2\nT:Łódź\nA".encode("iso-8859-2")).title == "Łódź"


@pytest.mark.parametrize(
    "source",
    [
        "X:1\nH:It was a\nbad day\nK:C\nA =F|",
        "X:1\nK:C\n%%nonsense 3\nI:other:thing\nA [r:aside] =F|**",
        "X:1\nK:C\nA =3D=\nF|=20\n",
        "X:1\nK:C\nA\n  % note\nF|\n\nA fine tune | from Ed.",
        "T:No number\nK:C\nA\n\nF|",
        "X:1\nK:C\n%%begintext\nggg\n%%endtext\nA F|",
    ],
)
def test_what_is_loose_but_clear_needs_no_warning(source):
    assert (pitches(source), warnings(source)) == ("A4 F4", [])


@pytest.mark.parametrize(
    ("line", "code", "column", "notes"),
    [
        ("AB ? c|", "abc", 4, "A4 B4 C5"),
        ("AB kc|", "abc", 4, "A4 B4 C5"),
        ("AB !bogus!c|", "unsupported", 4, "A4 B4 C5"),
        ("  A4 B4 c|", "bar-length", 9, "A4 B4 C5"),
        ("A (Bc|", "spanner", 3, "A4 B4 C5"),
        ("AB)c|", "spanner", 3, "A4 B4 C5"),
        ("AB-c|", "spanner", 3, "A4 B4 C5"),
        ("A [Bc|", "abc", 3, "A4 B4 C5"),
        ("A {Bc|", "abc", 4, "A4 B4 C5"),
        ('A "G Bc|', "abc", 3, "A4 B4 C5"),
        ("A [K:F Bc|", "abc", 3, "A4 Bb4 C5"),
        ("A [M:x]Bc|", "abc", 3, "A4 B4 C5"),
        ("A [K:Cfoo]Bc|", "abc", 3, "A4 B4 C5"),
        ("A (3Bc|", "abc", 3, "A4 B4 C5"),
        ("A _(Bc)|", "abc", 3, "A4 Bb4 C5"),
        (">ABc|", "abc", 1, "A4 B4 C5"),
        ("A [B2c]|", "abc", 3, "A4 B4+C5"),
    ],
)
def test_a_fault_is_read_past_and_placed(line, code, column, notes):
    source = f"X:1\nM:4/4\nK:C\n{line}"
    assert (warnings(source), pitches(source)) == ([(code, 4, column)], notes)


def test_a_tie_between_different_notes_is_a_slur():
    assert (joins("A-B", "slur"), joins("A-B", "tie")) == (["A4-B4"], [])


@pytest.mark.parametrize(
    ("source", "line", "notes"),
    [
        ("X:1\nK:C\nA|\nSent from my telephone", 4, "A4"),
        ("X:1\nK:C\nA|\n\nB|", 5, "A4 B4"),
        ("X:1\nT:Keyless\nA|", 1, "A4"),
        ("X:1\nN lost its |colon|\nK:C\nA|", 2, "A4"),
        ("X:1\nK:C\nA|\nw:too many", 4, "A4"),
        ("nonsense\nA|", 1, "A4"),
    ],
)
def test_a_doubtful_line_is_warned_of(source, line, notes):
    assert (warnings(source), pitches(source)) == ([("abc", line, 1)], notes)


def test_a_bass_part_typed_in_the_old_way_is_brought_onto_its_staff():
    assert pitches("K:bass\n" + "d" * 16).startswith("D3")
    assert pitches("%abc-2.1\nK:bass\n" + "d" * 16).startswith("D5")


def test_a_flood_of_warnings_is_counted():
    found = read_abc("ABcd ?|\n" * 50).warnings
    assert (len(found), found[-1].message) == (21, "30 more warnings are not listed")


@pytest.mark.parametrize("directive", ["I:abc-include", "%%format", "%%EPS", "%%postscript"])
def test_no_directive_reads_a_file(directive, tmp_path):
    (tmp_path / "more.abh").write_text("L:1/2\n")
    (tmp_path / "tune.abc").write_text(f"{directive} more.abh\nK:C\nA|")
    score = engrave.load(tmp_path / "tune.abc")
    assert (lengths(score), score.linked) == ("1", ())
    assert [warning.code for warning in score.warnings] == ["unsupported"]


@pytest.mark.parametrize(
    ("limit", "source"),
    [
        ("notes", "X:1\nK:C\nA\n\nX:2\nK:C\nABcd"),
        ("bars", "A|" * 6),
        ("bars", "Z6"),
        ("staff_bars", "V:1\nA|B|c|\nV:2\nA|B|c|"),
        ("parts", "".join(f"[V:{n}]A" for n in range(6))),
        ("staves", "%%score {0 1 2 3 4 5}\n" + "".join(f"[V:{n}]A" for n in range(6))),
        ("chord_notes", "[ABcdef]"),
        ("text_length", '"^sixes!"A'),
        ("text_length", "T:Sixes!\nA"),
        ("verses", "A\n" + "w:a\n" * 6),
        ("marks", "......A"),
        ("staff_lines", "K:stafflines=6\nA"),
        ("repeats", "A|[6 B:|"),
        ("repeats", "P:(AB)3\nK:C\nA"),
        ("file_bytes", "ABcdef"),
        ("bar_bytes", "ABcdef"),
    ],
)
def test_limits(limit, source):
    read_abc(source)
    with pytest.raises(engrave.LimitError, match=f"Limits.{limit} "):
        read_abc(source, engrave.Limits(**{limit: 5}))


def test_an_error_has_its_line_and_column():
    with pytest.raises(engrave.LimitError, match=r"line 2, column 4") as caught:
        engrave.load("K:C\nA| Z999999")
    assert (caught.value.line, caught.value.column) == (2, 4)


def test_a_continuation_of_no_field_is_no_tune():
    with pytest.raises(engrave.ReadError, match="no music"):
        read_abc("% x\n+:la la\n\nC:e\n floating\nK:G\nAB|")
