"""What the pages show, from their SVG alone."""
