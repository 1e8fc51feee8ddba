"""The MkDocs plug-in `engrave`: the Markdown extension, told which page it is on."""

from __future__ import annotations

import zlib
from pathlib import Path
from typing import Any, Final

from mkdocs.config import config_options
from mkdocs.config.base import LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, get_plugin_logger
from mkdocs.structure.pages import Page

from engrave.diagnostics import EngraveError
from engrave.embed.markdown import EngraveExtension
from engrave.embed.request import Pictures
from engrave.options import OPTIONS

_log: Final = get_plugin_logger("engrave")


class _SiteExtension(EngraveExtension):
    page = ""
    read: set[Path]

    def report(self, message: str, failed: bool) -> None:
        """A score that cannot be shown fails `mkdocs build --strict`; a repair does not."""
        (_log.warning if failed else _log.info)("%s: %s", self.page, message)

    def file(self, link: str) -> Path:
        path = super().file(link)
        self.read.add(path)
        return path


class EngravePlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    config_scheme = tuple((name, config_options.Type(object)) for name in OPTIONS)

    def __init__(self) -> None:
        self._cache: dict[str, Pictures] = {}

    def on_startup(self, **_: Any) -> None:
        """Having this keeps the plug-in, and so its cache, alive while `mkdocs serve` runs."""

    def on_config(self, config: MkDocsConfig) -> MkDocsConfig:
        try:
            self._extension = extension = _SiteExtension(config.docs_dir, **self.config)
        except EngraveError as error:
            raise PluginError(f"engrave: {error}") from None
        extension.roots.append(Path(config.config_file_path or config.docs_dir).parent)
        extension.cache, extension.read = self._cache, set()
        config.markdown_extensions.append(extension)  # type: ignore[arg-type]
        return config

    def on_page_markdown(self, markdown: str, /, *, page: Page, **_: Any) -> str:
        extension, name = self._extension, page.file.src_uri
        extension.page = name
        extension.folder = (extension.roots[0] / name).parent
        # Some themes join pages, as in a blog's index.
        extension.id_prefix = f"p{zlib.crc32(name.encode()):x}-"
        return markdown

    def on_serve(self, server: LiveReloadServer, /, **_: Any) -> LiveReloadServer:
        for path in self._extension.read:
            if path.is_file() and not path.is_relative_to(self._extension.roots[0]):
                server.watch(str(path))
        return server
