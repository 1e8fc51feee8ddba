"""Many scores at once: which file each becomes, the work for one, and running them all."""
