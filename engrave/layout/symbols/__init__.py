"""What each thing looks like on its own: a record of the score in, a Stencil out."""
