"""What a file leaves out, worked out on Score records, so that every format can use it."""
