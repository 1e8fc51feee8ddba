"""Step 2, casting off: which bars share a line, and which lines a page."""
