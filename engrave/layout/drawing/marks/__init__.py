"""Where marks go: on notes, outside the staff and under it as lyrics."""
