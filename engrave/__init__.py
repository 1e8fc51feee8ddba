"""Engrave MusicXML as SVG, PDF and PNG."""
