"""Pilot evidence in words, tables and JSON."""
