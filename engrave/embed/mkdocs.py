"""The MkDocs plug-in `engrave`: the Markdown extension, told which page it is on."""

from __future__ import annotations

import re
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
from engrave.embed.shown import Cache
from engrave.embed.sites import site_of
from engrave.options import OPTIONS
from engrave.web.assets import assets

_log: Final = get_plugin_logger("engrave")


class _SiteExtension(EngraveExtension):
    brings_assets = False  # they would be taken into the search index

    def report(self, message: str, failed: bool) -> None:
        """A score that cannot be shown fails `mkdocs build --strict`; a repair does not."""
        (_log.warning if failed else _log.info)("%s", message)


class EngravePlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    config_scheme = tuple((name, config_options.Type(object)) for name in OPTIONS)

    def __init__(self) -> None:
        self._cache = Cache()

    def on_startup(self, **_: Any) -> None:
        """Having this keeps the plug-in, and so its cache, alive while `mkdocs serve` runs."""

    def on_config(self, config: MkDocsConfig) -> MkDocsConfig:
        project = Path(config.config_file_path or config.docs_dir).parent
        try:
            self._extension = _SiteExtension(config.docs_dir, project, **self.config)
        except EngraveError as error:
            raise PluginError(f"engrave: {error}") from None
        self._extension.cache = self._cache
        config.markdown_extensions.append(self._extension)  # type: ignore[arg-type]
        return config

    def on_page_markdown(
        self, markdown: str, /, *, page: Page, config: MkDocsConfig, **_: Any
    ) -> str:
        self._extension.site = site_of(page.file.src_uri, config.docs_dir, config.config_file_path)
        return markdown

    def on_post_page(self, output: str, /, **_: Any) -> str:
        """They go beside the first score, where themes that swap only the content find them."""
        if not (needed := assets(output)):
            return output
        first = re.search(r'<\w+ [^<>]*\bclass="engrave-score', output)
        at = first.start() if first else len(output)
        return output[:at] + needed + output[at:]

    def on_serve(
        self, server: LiveReloadServer, /, *, config: MkDocsConfig, **_: Any
    ) -> LiveReloadServer:
        for path in self._extension.read:
            if path.is_file() and not path.is_relative_to(config.docs_dir):
                server.watch(str(path))
        return server
