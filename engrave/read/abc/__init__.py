"""ABC 2.1 to Score. `book.read_abc` is the way in, and `signature.is_abc` tells when to take it.

`lines` finds the tunes. `tune` and `music` read each into the `elements` of its voices, which
`track` sets in time and `assembly` deals to parts and measures.
"""
