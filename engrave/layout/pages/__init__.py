"""Step 5: systems on paper, with titles, credits and page numbers."""
