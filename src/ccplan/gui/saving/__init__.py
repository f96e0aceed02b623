"""Keeping the researcher’s work: its file and its recovery copy."""
