"""Step 3: the notes, spanners and marks of one system, from the notes outward."""
