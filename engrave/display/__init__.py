"""The display list: positioned ink that knows no music. Lengths are tenths, y down."""
