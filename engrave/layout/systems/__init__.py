"""Bars, their spacing, and the systems that they are broken into."""
