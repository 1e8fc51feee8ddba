"""Systems on pages, with titles, credits and page numbers."""
