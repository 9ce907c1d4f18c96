"""Comparison of the constants between criteria and with fits through the tensile point."""
