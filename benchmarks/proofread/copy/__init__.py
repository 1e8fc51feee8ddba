"""The copy against which pages are read: what a MusicXML file says, by a reader of its own."""
