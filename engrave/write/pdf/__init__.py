"""Vector PDF. Words are text in embedded subsets; music symbols are reusable outlines."""

from engrave.write.pdf.file import pdf

__all__ = ["pdf"]
