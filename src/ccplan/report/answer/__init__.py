"""The answer and its what-ifs as sentences and tables."""
