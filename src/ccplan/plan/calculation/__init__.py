"""From a plan’s inputs to its numbers."""
