"""Music on a web page: line breaks for narrow screens, and the player."""
