"""What is read once and then known again must still have its own place."""

import pytest
from reading import bars, direction, notations, note, ratio, sign, solo

from engrave.read import read

WHOLE = note(duration=48)


def test_a_repeated_tuplet_sign_is_warned_of_at_its_own_line():
    start = note("C4", 4, ratio() + notations(sign("tuplet", "start")), type="eighth")
    middle = note("D4", 4, ratio(), type="eighth")
    stop = note("E4", 4, ratio() + notations(sign("tuplet", "stop")), type="eighth")
    source = solo(start + middle + stop + start + middle + middle + note(duration=24))
    (warning,) = read(source).warnings
    assert warning.line == source.count("\n", 0, source.rindex(start)) + 1


def test_repeated_words_and_dynamics_keep_their_own_moments():
    marks = direction("<words>dolce</words>") + direction("<dynamics><p/></dynamics>")
    other = direction('<words font-weight="bold">dolce</words>')
    (measure,) = bars(marks + note() + marks + note() + other + note(duration=24))
    words, piano, again, piano_again, bold = measure.directions
    assert (words.content, piano.content) == (again.content, piano_again.content)
    assert words.onset < again.onset == piano_again.onset < bold.onset
    assert bold.content[0].format.font.bold and not words.content[0].format.font.bold


@pytest.mark.parametrize(
    "decoy", ['<!-- <measure number="9"> -->', '<?note <measure number="9"> ?>', "<!-- ! -->"]
)
def test_bars_of_a_long_file_are_counted_past_what_only_looks_like_one(decoy):
    style = "<attributes><measure-style><slash type='stop'/></measure-style></attributes>"
    source = solo(WHOLE + "\n" * 70_000, f"{decoy}\n{WHOLE}", style + WHOLE, WHOLE)
    lines = [measure.line for measure in read(source).parts[0].measures]
    starts = [source.index(f'<measure number="{number}">') for number in range(1, 5)]
    assert lines == [source.count("\n", 0, start) + 1 for start in starts]
