"""One row a specimen in, constants with their intervals and comparisons out."""
