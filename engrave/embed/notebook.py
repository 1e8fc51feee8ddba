"""For notebooks: the cell magic `%%abc`, and music21's `show()`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any, Unpack

from engrave.diagnostics import EngraveError
from engrave.document import Document
from engrave.embed.fences import attributes
from engrave.embed.request import request
from engrave.embed.shown import Problem, problem
from engrave.options import Options, check


def use_in_music21(**options: Unpack[Options]) -> None:
    """From now on `show()` draws with engrave, and so does a notebook's cell that ends in music.

    The options are for every score. It lasts for this process: no settings file is changed.
    """
    from engrave.embed.music21 import register

    check(options)
    register(options)


def load_ipython_extension(shell: Any) -> None:
    """Called by `%load_ext engrave`."""
    shell.register_magic_function(abc, "cell")


def abc(line: str, cell: str) -> Document | None:
    """Shows the cell as music. Options follow the name: `%%abc play transpose=M2`."""
    from IPython.core.error import UsageError

    stated = {name.removeprefix("--"): value for name, value in attributes(line).items()}
    try:
        doc = request(cell, stated, {}, [Path.cwd()])._replace(abc=True).document()
        warnings = doc.warnings
    except EngraveError as error:
        raise UsageError(_told(problem(error, cell))) from None  # shown with no traceback
    for warning in warnings:
        print(_told(problem(warning, cell)), file=sys.stderr)
    return doc


def _told(fault: Problem) -> str:
    """The cell's first line is the magic's own."""
    column = f", column {fault.column}" if fault.column else ""
    return f"line {fault.line + 1}{column}: {fault.message}" if fault.line else fault.message
