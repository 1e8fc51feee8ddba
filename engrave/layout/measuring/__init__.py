"""Step 1: each bar becomes columns of ink joined by springs, before it belongs to a system."""
