from little_scores import song

import engrave
from engrave.display.bounds import placed_items
from engrave.embed.slices import slices

BOOK = "".join(f"X:{n}\nT:Tune {n}\nK:C\nCDEF|\nGABc|]\nW:Words {n}\n\n" for n in (1, 2))


def cut(source):
    sheet = engrave.render(source, width=165, crop=True).pages[0].sheet
    return sheet, slices(sheet)


def test_no_ink_is_lost_repeated_or_cut():
    sheet, parts = cut(song(30))
    placed = [(part, *each) for part in parts for each in placed_items(part)]
    assert len(parts) > 2
    assert sorted(id(item) for _, item, _ in placed) == sorted(
        id(item) for item, _ in placed_items(sheet)
    )
    assert all(0 < box[1] <= box[3] < part.height for part, _, box in placed)
    assert {part.width for part in parts} == {sheet.width}


def test_a_title_stays_with_the_system_under_it():
    texts = [
        [item.label for item, _ in placed_items(part) if item.kind.startswith("credit")]
        for part in cut(BOOK)[1]
    ]
    assert [[text for text in each if "Tune" in text] for each in texts] == [
        ["Tune 1"],
        [],
        ["Tune 2"],
        [],
    ]
    assert texts[-1] == ["Words 2"]
