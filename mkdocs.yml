site_name: engrave
site_description: MusicXML to SVG, PDF and PNG, from Python
site_dir: build/site
strict: true

theme:
  name: mkdocs
  color_mode: auto
  user_color_mode_toggle: true
  highlightjs: false # it would be fetched from another site

plugins:
  - search
  - engrave

markdown_extensions:
  - admonition
  - attr_list

exclude_docs: |
  origins.py
  origins.musicxml

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Gallery: gallery.md
  - Using:
      - Python: python.md
      - Command line: command-line.md
      - Options: options.md
      - Arranging: arranging.md
      - ABC: abc.md
      - Batches: batches.md
      - Playback: playback.md
  - Embedding:
      - On a web page: web.md
      - Sphinx: sphinx.md
      - Markdown, MkDocs and Zensical: markdown.md
      - Notebooks: notebooks.md
  - Reference:
      - Input: input.md
      - Support: support.md
      - Coordinates: coordinates.md
      - SVG: svg.md
      - Other formats: formats.md
      - Fonts: fonts.md
      - MusiXML: musixml.md
      - Measurements: measurements.md
      - Proofreading: proofreading.md
      - Changelog: changelog.md
  - Developing:
      - Contributing: contributing.md
      - Architecture: architecture.md
