"""Scores in documentation: Sphinx, Python-Markdown and MkDocs."""
