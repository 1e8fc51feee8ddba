"""Things that reach from one place to another: ties, slurs, tuplets and lines."""
