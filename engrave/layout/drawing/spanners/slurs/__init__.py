"""Slurs: candidates are surveyed in `course`, shaped in `arch` and weighed by `prices`."""
