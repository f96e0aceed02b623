"""Odds ratios from evidence that already exists: counts, a published figure or a row a person."""
