"""The pages beside their copy, and beside the rules of engraving."""
