"""Scores in documents: Sphinx, Python-Markdown, MkDocs, Zensical and notebooks."""
