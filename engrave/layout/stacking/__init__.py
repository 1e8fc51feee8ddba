"""Step 4: staves are set one under another, and joined by barlines, braces and brackets."""
