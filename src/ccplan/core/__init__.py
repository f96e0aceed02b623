"""The maths: numbers in, frozen results out."""
