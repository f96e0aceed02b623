"""Reads the user's data files and analyses them."""
