"""Display list to one file format each. Knows no music."""
