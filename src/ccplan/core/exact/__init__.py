"""True power of the tests of a 2x2 table, summed over every table."""
