"""Fonts: SMuFL glyphs and their metrics; text faces, shaping and fallback."""
