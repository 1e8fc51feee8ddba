"""Barlines among text and grace notes."""

from reading import PIANO, backup, direction, grace, note, solo

import engrave


def test_a_dynamic_beside_a_repeat_sign_leaves_it_whole():
    def strokes(mark):
        repeat = '<barline location="left"><repeat direction="forward"/></barline>'
        bar = note("C5", 48, staff=1) + backup(48) + note("C3", 48, staff=2, voice=2)
        sheet = engrave.render(solo(bar, repeat + mark + bar, start=PIANO)).pages[0].sheet
        return [len(item.ink) for item in sheet.content.groups[0].items if item.kind == "barline"]

    quiet = direction("<dynamics><pp/></dynamics>", more="<staff>1</staff>", on='placement="below"')
    assert strokes(quiet) == strokes("")


def test_grace_notes_keep_their_side_of_a_barline_in_mid_bar():
    repeat = '<barline location="middle"><repeat direction="backward"/></barline>'
    bar = note("C5", 24) + grace("F#5") + grace("E5") + repeat + grace("A4") + note("F#5", 24)
    page = engrave.render(solo(bar)).pages[0]
    line = min(page.boxes("barline"), key=lambda box: box.x)
    heads = sorted(page.boxes("notehead"), key=lambda box: box.x)
    assert [head.pitch for head in heads if head.x + head.width < line.x] == ["C5", "F#5", "E5"]
    assert [head.pitch for head in heads if head.x > line.x + line.width] == ["A4", "F#5"]
    assert len(page.boxes("accidental")) == 2
    played = [sounding.pitch for sounding in engrave.render(solo(bar)).time_map()]
    assert played == [72, 78, 76, 72, 78, 76, 69, 78]


def test_such_a_barline_clears_the_accidentals_after_it():
    repeat = '<barline location="middle"><repeat direction="backward"/></barline>'
    chord = note("Eb4", 24) + note("+Gb4", 24) + note("+Bb4", 24)
    page = engrave.render(solo(note("C5", 24) + grace("A5") + repeat + chord)).pages[0]
    line = min(page.boxes("barline"), key=lambda box: box.x)
    assert min(box.x for box in page.boxes("accidental")) > line.x + line.width
