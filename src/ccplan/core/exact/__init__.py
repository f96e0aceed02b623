"""True power of the two tests of a 2x2 table, summed over every table."""
