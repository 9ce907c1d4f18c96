"""Whether the cyclic curve, the life curves and the loops tell one story."""
