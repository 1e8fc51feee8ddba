"""Describes the public interface of whichever engrave is imported.

At a release, run this file and keep what it prints as releases/VERSION.json.
"""

import ast
import inspect
import json
import re
from pathlib import Path

import engrave
from engrave.cli.arguments import parser
from engrave.formats import FORMATS

GOLDEN = Path(__file__).parents[2] / "golden"
SOURCE = Path(engrave.__file__).parent


def parameters(function):
    """Each one's name, kind and default."""
    return [
        [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def members(kind):
    return {name: getattr(kind, name) for name in dir(kind) if not name.startswith("_")}


def functions():
    found = {}
    for name in engrave.__all__:
        value = getattr(engrave, name)
        if inspect.isfunction(value):
            found[name] = parameters(value)
        elif name in ("Document", "Page"):
            methods = {n: m for n, m in members(value).items() if inspect.isfunction(m)}
            found |= {f"{name}.{n}": parameters(method) for n, method in methods.items()}
    return found


def classes():
    kinds = {name: getattr(engrave, name) for name in engrave.__all__}
    return {
        name: {
            "bases": [base.__name__ for base in kind.__mro__ if base.__name__[0] != "_"],
            "members": sorted(set(members(kind)) - set(dir(Exception)) - set(dir(dict))),
            "fields": list(getattr(kind, "_fields", ())),
        }
        for name, kind in kinds.items()
        if inspect.isclass(kind)
    }


def flags():
    """Whether each takes a value."""
    actions = parser()._actions
    return {word: action.nargs != 0 for action in actions for word in action.option_strings}


def warning_codes():
    """The first argument of each call that warns."""
    codes = set()
    for path in SOURCE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.search("(?i)warn|Problem", ast.unparse(node.func)):
                words = [arg.value for arg in node.args[:2] if isinstance(arg, ast.Constant)]
                codes |= {word for word in words if re.fullmatch("[a-z-]+", str(word))}
    return sorted(codes)


def svg_classes():
    pages = (page for path in GOLDEN.glob("*.musicxml") for page in engrave.render(path).pages)
    stated = (each for page in pages for each in re.findall(' class="([^"]+)"', page.svg()))
    return sorted({name for each in stated for name in each.split()})


if __name__ == "__main__":
    interface = {
        "functions": functions(),
        "classes": classes(),
        "options": list(engrave.Options.__annotations__),
        "flags": flags(),
        "formats": {name: kind.suffixes for name, kind in FORMATS.items()},
        "warning_codes": warning_codes(),
        "svg_classes": svg_classes(),
    }
    sections = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in interface.items())
    print("{\n" + ",\n".join(sections) + "\n}")
