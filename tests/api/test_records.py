"""Our records behave as the standard library's do, without what those cost at start-up."""

from __future__ import annotations

import copy
import dataclasses
import pickle
import subprocess
import sys

import pytest
from little_scores import put, song

import engrave
from engrave.records import NamedTuple, dataclass, field, replace


class Point(NamedTuple):
    x: int
    y: int = 2

    @property
    def sum(self):
        return self.x + self.y


@dataclass(slots=True)
class Bag:
    name: str
    things: list[int] = field(default_factory=list)
    size: int = 3


def test_a_named_tuple():
    point = Point(x=1)
    assert (point, point.sum, point._asdict()) == ((1, 2), 3, {"x": 1, "y": 2})
    assert repr(point._replace(y=5)) == "Point(x=1, y=5)"
    assert {pickle.loads(pickle.dumps(point)), copy.deepcopy(point), Point._make([1, 2])} == {point}
    match point:
        case Point(x, y):
            assert (x, y) == (1, 2)
    with pytest.raises(AttributeError):
        point.x = 4
    with pytest.raises(TypeError, match="'x'"):
        Point()


def test_a_dataclass():
    first, second = Bag("a"), Bag("a")
    assert first == second == pickle.loads(pickle.dumps(first))
    first.things.append(1)
    assert first != second
    assert repr(replace(first, size=4)) == "Bag(name='a', things=[1], size=4)"
    with pytest.raises(TypeError, match="colour"):
        replace(first, colour="red")
    with pytest.raises(AttributeError):
        first.colour = "red"


def test_records_of_one_shape_keep_their_own_names_and_defaults():
    class Size(NamedTuple):
        width: int
        height: int = 7

    @dataclass(slots=True)
    class Box:
        label: str
        sizes: dict[str, int] = field(default_factory=dict)
        factory: int = 5

    assert (Point(y=3, x=1), Size(width=1)) == ((1, 3), (1, 7))
    assert (Bag("a").things, Box(label="b").sizes, Box("b").factory) == ([], {}, 5)
    with pytest.raises(TypeError, match=r"Size\.__new__.*'x'"):
        Size(x=1)
    with pytest.raises(TypeError, match="without a default"):

        class Muddled(NamedTuple):
            x: int = 0
            y: int


def test_the_standard_functions_take_a_score():
    score = dataclasses.replace(engrave.load(song()), movement_title="Other")
    assert dataclasses.is_dataclass(score)
    assert score.title == "Other"
    assert dataclasses.fields(score)[0].name == "parts"
    assert dataclasses.asdict(Bag("a")) == {"name": "a", "things": [], "size": 3}


def test_a_plain_render_loads_no_heavy_module(tmp_path):
    code = "import sys; from engrave.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    line = [sys.executable, "-c", code, put(tmp_path / "song.xml")]
    loaded = subprocess.run(line, capture_output=True, text=True, check=True).stdout.split()
    assert (tmp_path / "song.svg").exists()
    assert not {"dataclasses", "fontTools", "PIL", "pypdfium2", "engrave.playback"} & set(loaded)
