"""The directives `musicxml` and `abc`, and the role `abc`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, Final

from docutils import nodes, utils
from docutils.parsers.rst import directives
from docutils.parsers.rst.states import Inliner
from sphinx.util.docutils import SphinxDirective
from sphinx.util.typing import OptionSpec

from engrave.embed.request import FLAGS
from engrave.embed.shown import Problem
from engrave.embed.sphinx.reading import Place, score_node
from engrave.options import OPTIONS

_NAMES: Final = (*OPTIONS, *(f"no_{name}" for name in FLAGS))
_WORDS: Final = {*_NAMES, *(name.replace("_", "-") for name in _NAMES)}
# About as tall as a line of text with its spacing.
_IN_A_SENTENCE: Final = {"staff_size": 4.6, "padding": 0.4, "width": 80, "play": False}


def _text(argument: str | None) -> str:
    return (argument or "").strip()


class _Directive(SphinxDirective):
    language: ClassVar[str]
    optional_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar[OptionSpec] = {
        **dict.fromkeys([*_WORDS, "caption", "alt", "name", "source"], _text),
        "class": directives.class_option,
        "align": lambda argument: directives.choice(argument, ("left", "center", "right")),
    }

    def is_music(self, argument: str) -> bool:
        """With no blank line before it, the start of the body is taken for the argument."""
        raise NotImplementedError

    def run(self) -> Sequence[nodes.Node]:
        place = Place(self.language, *self.get_source_info())
        argument, text = "".join(self.arguments), "\n".join(self.content)
        source: Path | str = text
        if argument and self.is_music(argument):
            source = f"{argument}\n{text}".rstrip()
        elif bool(argument) == bool(text.strip()):
            place.warn(Problem("error", "give either a score's file or its text"))
            return []
        elif argument:
            source = Path(self.env.relfn2path(argument)[1])
        stated = {word: value for word, value in self.options.items() if word in _WORDS}
        node = score_node(self.env, place, source, stated, alt=self.options.get("alt"))
        return [*self._listing(source), *self._wrapped(node)] if node else []

    def _listing(self, source: Path | str) -> list[nodes.Node]:
        if "source" not in self.options or isinstance(source, Path):
            return []
        language = "xml" if self.language == "musicxml" else "text"
        return [nodes.literal_block(source, source, language=language)]

    def _wrapped(self, node: nodes.inline) -> list[nodes.Node]:
        classes = ["engrave-score", *self.options.get("class", ())]
        caption, align = self.options.get("caption"), self.options.get("align")
        wrapper = (nodes.figure if caption or align else nodes.container)("", node, classes=classes)
        self.set_source_info(wrapper)
        messages: Sequence[nodes.Node] = ()
        if caption:
            words, messages = self.state.inline_text(caption, self.lineno)
            wrapper.append(nodes.caption(caption, "", *words))
            self.set_source_info(wrapper[-1])
        if align:
            wrapper["align"] = align
        self.add_name(wrapper)
        return [wrapper, *messages]


class MusicXML(_Directive):
    language = "musicxml"

    def is_music(self, argument: str) -> bool:
        return argument.startswith("<")


class ABC(_Directive):
    language = "abc"

    def is_music(self, argument: str) -> bool:
        return "\n" in argument or not argument.lower().endswith((".abc", ".txt"))


def abc_role(
    name: str, rawtext: str, text: str, lineno: int, inliner: Inliner, *_: Any, **__: Any
) -> tuple[list[nodes.Node], list[nodes.system_message]]:
    """A few notes in a sentence. A line's end within it is only the paragraph's wrapping."""
    typed = " ".join(utils.unescape(text, restore_backslashes=True).splitlines())
    source, line = inliner.reporter.get_source_and_line(lineno)
    place = Place("abc", str(source), line)
    node = score_node(inliner.document.settings.env, place, typed, _IN_A_SENTENCE, alt=typed)
    if node is None:
        return [nodes.literal(rawtext, typed)], []
    node["engrave"] = node["engrave"]._replace(inline=True, align="middle")
    node["classes"].append("engrave-score")
    return [node], []
