"""A barline between staves gives way only to text that it would strike."""

from reading import PIANO, backup, direction, note, solo

import engrave


def test_a_dynamic_beside_a_repeat_sign_leaves_it_whole():
    def strokes(mark):
        repeat = '<barline location="left"><repeat direction="forward"/></barline>'
        bar = note("C5", 48, staff=1) + backup(48) + note("C3", 48, staff=2, voice=2)
        sheet = engrave.render(solo(bar, repeat + mark + bar, start=PIANO)).pages[0].sheet
        return [len(item.ink) for item in sheet.content.groups[0].items if item.kind == "barline"]

    quiet = direction("<dynamics><pp/></dynamics>", more="<staff>1</staff>", on='placement="below"')
    assert strokes(quiet) == strokes("")
