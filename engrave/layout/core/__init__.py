"""The mechanisms that the rest of layout shares: stencils, text, skylines and springs."""
