"""MusicXML 1.0 to 4.0, partwise and timewise, read one bar at a time."""
