"""Checks that the cyclic curve, the life curves and the hysteresis loops are consistent with each other."""
