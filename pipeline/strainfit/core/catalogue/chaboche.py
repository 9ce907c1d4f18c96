"""Chaboche plasticity."""
