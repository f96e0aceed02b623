"""What the researcher types and chooses, and how each input is described."""
