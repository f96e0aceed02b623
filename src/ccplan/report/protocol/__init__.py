"""The exported protocol."""
