"""Writing the protocol to a file."""
