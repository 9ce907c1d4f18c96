"""Simulated tests and campaigns with known constants."""
