"""Confidence and prediction bands, the design curve, and advice on the next tests."""
