"""What we set outside the staff: lyrics, dynamics, wedges, words, pedals and chord symbols."""

from itertools import pairwise

import pytest
from authored import NEW_SYSTEM, element, frame, harmony, lengths
from engraved import near
from notating import GRAND_STAFF, hands, staff, sung, tune
from reading import attributes, direction, notations, note, sign

BAR = tune("C5 D5 E5 D5")
BELOW, ABOVE = 'placement="below"', 'placement="above"'


def dynamic(name, on=BELOW, more=""):
    return direction(element("dynamics", f"<{name}/>"), on=on, more=more)


def line(tag, type, on=""):
    return direction(sign(tag, type, on=on))


def verses(pitch, *texts):
    lyrics = (element("lyric", lengths(text=t), f'number="{n}"') for n, t in enumerate(texts, 1))
    return note(pitch, 12, "".join(lyrics))


def assert_level(values):
    assert len(values) > 1
    assert values == near([values[0]] * len(values))


def assert_in_a_row(items, gap):
    assert len(items) > 1
    assert min(b.left - a.right for a, b in pairwise(items)) >= gap


def test_each_verse_has_one_baseline_that_clears_the_lowest_note():
    page = staff("".join(verses(pitch, "one", "two") for pitch in ("C5", "F3", "G4", "E5")))
    first, second = ([s for s in page.all("lyric") if s.text == text] for text in ("one", "two"))
    assert_level([syllable.baseline for syllable in first])
    assert_level([syllable.baseline for syllable in second])
    assert 2 < first[1].top - page.heads[1].bottom < 12
    assert 20 <= second[0].baseline - first[0].baseline <= 28


def test_a_syllable_is_centred_without_its_verse_number_and_punctuation():
    page = staff(sung("G4", "HOH") + sung("G4", "HOH,”") + sung("G4", "1. HOH"))
    (plain, stopped, numbered), heads = page.all("lyric"), page.heads
    assert plain.x == near(heads[0].x, 0.5)
    assert stopped.left - heads[1].left == near(plain.left - heads[0].left, 0.5)
    assert numbered.right - heads[2].left == near(plain.right - heads[0].left, 0.5)


def test_long_words_push_their_notes_apart_across_barlines_too():
    page = staff(*[sung("G4", "strength", duration=6) * 2] * 3, start=attributes(time="1/4"))
    assert_in_a_row(page.all("lyric"), 4.5)


def test_a_hyphen_stands_midway_between_syllables():
    page = staff(sung("G4", "no", "begin", 24) + sung("G4", "on", "end", 24))
    (first, second), hyphen = page.all("lyric"), page.one("lyric-line")
    assert (hyphen.x, hyphen.width) == near(((first.right + second.left) / 2, 5), 1)
    assert first.top < hyphen.y < first.baseline


def test_hyphens_repeat_over_a_long_melisma():
    page = staff(sung("G4", "A", "begin") + tune("A4 B4 C5"), BAR, BAR, sung("G4", "men", "end"))
    first, last = page.all("lyric")
    stops = [first.right, *[dash.xs[0] for dash in page.one("lyric-line").shapes], last.left]
    assert last.left - first.right > 320
    assert max(b - a for a, b in pairwise(stops)) <= 160


def test_an_extender_runs_on_the_baseline_to_the_last_note_of_its_melisma():
    page = staff(sung("G4", "love", more="<extend/>") + tune("A4 B4") + sung("G4", "me"))
    word, extender = page.one("lyric", "love"), page.one("lyric-line")
    assert word.left == near(page.heads[0].left, 1)
    assert 0 < extender.left - word.right < 5
    assert (extender.right, extender.y) == near((page.heads[2].right, word.baseline), 1)


def test_an_extender_goes_on_in_the_next_system():
    first = sung("G4", "love", duration=48, more="<extend/>")
    page = staff(first, NEW_SYSTEM + tune("A4 B4 C5") + sung("G4", "me"))
    leaving, arriving = page.all("lyric-line")
    assert leaving.right == near(page.staves[0].right, 10)
    assert (arriving.right, arriving.y) == near(
        (page.heads[3].right, page.one("lyric", "me").baseline), 1
    )


def test_an_elision_puts_two_syllables_under_one_note():
    page = staff(sung("G4", "no", more="<elision/><text>on</text>"))
    both = page.one("lyric")
    assert len(both.glyphs) + len(both.shapes) == 5
    assert both.x == near(page.heads[0].x, 2)


def test_a_dynamic_is_centred_under_its_head_and_over_a_singers():
    played = staff(tune("G4") + dynamic("p", "") + tune("G4"))
    assert played.one("dynamics").x == near(played.heads[1].x, 3)
    assert 4 < played.one("dynamics").top - played.staves[0].bottom < 20
    song = staff(dynamic("p", "") + sung("C5", "la"))
    assert song.one("dynamics").bottom < song.top


def swell(low="A3"):
    return (
        dynamic("p") + line("wedge", "crescendo") + tune(f"G4 {low} G4") + line("wedge", "stop")
        + dynamic("f") + tune("G4")
    )  # fmt: skip


def test_dynamics_and_their_wedge_share_an_axis():
    page = staff(swell(), BAR, width=90)
    (soft, loud), wedge = page.across("dynamics"), page.one("wedge")
    assert soft.baseline == near(loud.baseline)
    assert wedge.y == near(soft.baseline - 4.6)
    assert (wedge.left - soft.right, loud.left - wedge.right) == near((7.5, 7.5), 3.5)
    assert wedge.height == near(11.5, 1.7)
    assert wedge.top > page.heads[1].bottom


def test_expression_words_and_their_dashes_join_the_run():
    text = direction(
        element("words", "cresc.", 'font-style="italic"'), sign("dashes", "start"), on=BELOW
    )
    page = staff(
        dynamic("p") + text + BAR,
        tune("G4 G4") + line("dashes", "stop") + dynamic("f") + tune("G4 G4"),
    )
    (soft, loud), word, dashes = page.across("dynamics"), page.one("words"), page.one("dashes")
    assert_level([soft.baseline, word.baseline, loud.baseline, dashes.y + 4.6])
    assert_in_a_row([soft, word, dashes, loud], 2)


def test_a_run_is_centred_between_piano_staves():
    page = staff(hands(swell("G4"), tune("C3", 48)), start=GRAND_STAFF)
    middle = (page.staves[0].bottom + page.staves[1].top) / 2
    assert page.one("wedge").y == near(middle, 1)
    assert [mark.baseline for mark in page.all("dynamics")] == near([middle + 4.6] * 2, 1)


def test_dynamics_from_either_staff_share_the_axis_between_them():
    lower = tune("C3", 24) + dynamic("f", ABOVE, lengths(staff=2)) + tune("C3", 24)
    page = staff(hands(dynamic("p") + BAR, lower), start=GRAND_STAFF)
    assert_level([mark.baseline for mark in page.all("dynamics")])


def test_a_dynamic_keeps_clear_of_a_barline_between_staves():
    bars = [hands(mark + BAR, tune("C3", 48)) for mark in ("", dynamic("fff"))]
    page = staff(*bars, start=GRAND_STAFF)
    assert page.one("dynamics").left > page.all("barline")[1].right + 1


def test_a_broken_wedge_stays_open_at_the_break():
    page = staff(line("wedge", "crescendo") + BAR, NEW_SYSTEM + BAR + line("wedge", "stop"))
    leaving, arriving = page.all("wedge")
    upper, lower = arriving.shapes
    assert lower.ys[0] - upper.ys[0] == near(5, 1.5)
    assert lower.ys[1] - upper.ys[1] == near(11.5)
    assert 5 < leaving.height < arriving.height


def test_a_wedge_under_one_short_note_is_still_a_wedge():
    bar = line("wedge", "diminuendo") + tune("C5", 3) + line("wedge", "stop") + tune("C5 C5 C5", 3)
    assert staff(bar).one("wedge").width >= 15


@pytest.mark.parametrize("on", ['line="yes"', 'line="no"'])
def test_pedals_keep_one_baseline_under_the_lower_staff(on):
    down, up = (
        direction(sign("pedal", t, on=on), more=lengths(staff=2)) for t in ("start", "stop")
    )
    bars = [hands(BAR, down + tune(pitch, 48) + up) for pitch in ("C3", "F1", "G2")]
    page = staff(*bars, start=GRAND_STAFF)
    marks = page.across("pedal")
    assert_level([mark.baseline if mark.glyphs else mark.bottom for mark in marks])
    assert_in_a_row(marks, 1)
    assert min(mark.top for mark in marks) > max(head.bottom for head in page.heads)


def test_chord_symbols_keep_one_baseline_and_claim_their_room():
    bar = "".join(harmony("A", "major-13th") + note(pitch, 3) for pitch in ("C5", "E6", "D5", "C5"))
    page = staff(bar)
    symbols = page.all("harmony")
    assert_level([symbol.baseline for symbol in symbols])
    assert_in_a_row(symbols, 4)
    assert [symbol.left for symbol in symbols] == near([head.left for head in page.heads], 1.5)
    assert symbols[1].bottom < page.heads[1].top


def test_frames_keep_one_line_and_claim_their_room():
    page = staff("".join(harmony(more=frame()) + note(pitch, 3) for pitch in ("C5", "E6", "D5")))
    assert_level([diagram.bottom for diagram in page.all("frame")])
    assert_in_a_row(page.all("frame"), 4)


def test_marks_stack_outward_in_order():
    tempo = direction(lengths(words="Lento"), on=ABOVE, more='<sound tempo="50"/>')
    marks = tempo + direction(lengths(words="dolce"), on=ABOVE) + harmony() + dynamic("p", ABOVE)
    inner = lengths(articulations="<accent/>", ornaments="<trill-mark/>", fermata="")
    page = staff(BAR, marks + note("A5", 48, notations(inner)))
    order = [page.heads[-1]]
    order += [
        page.one(kind) for kind in ("articulation", "ornament", "fermata", "dynamics", "harmony")
    ]
    order += [page.one("words", text) for text in ("dolce", "Lento")]
    assert all(0 < inner.top - outer.bottom < 10 for inner, outer in pairwise(order)), order


def test_a_tempo_starts_at_the_time_and_a_rehearsal_mark_sits_on_its_barline():
    mark = element("metronome", lengths(beat_unit="quarter", per_minute=60))
    tempo = direction(lengths(words="Lento"), mark, on=ABOVE, more='<sound tempo="60"/>')
    page = staff(tempo + BAR, BAR, direction(lengths(rehearsal="A")) + BAR)
    word, metronome = page.one("words"), page.one("metronome")
    assert word.left == near(page.one("time").left, 2)
    assert 2 < metronome.left - word.right < 15
    assert page.one("rehearsal").x == near(page.all("barline")[1].x, 2)


@pytest.mark.parametrize(
    ("kind", "last"),
    [
        ("words", direction(lengths(words="poco a poco ritardando al fine")) + note()),
        ("words", direction(lengths(words="sempre più " * 30)) + note()),
        (
            "harmony",
            harmony("A", "major-13th", more=element("bass", lengths(bass_step="G"))) + note(),
        ),
        ("lyric", sung("C5", "Streichholzschachtel")),
        ("dynamics", dynamic("ffffff") + note()),
    ],
    ids=["words", "wider than the page", "harmony", "lyric", "dynamics"],
)
def test_text_at_the_end_of_a_line_stays_inside_the_margins(kind, last):
    page = staff(*[BAR] * 7, tune("C5 C5 C5") + last, layout="reflow")
    margin, drawn = 12 / 0.17, page.one(kind)
    assert margin - 21 < drawn.left < drawn.right < page.size[0] - margin + 5
