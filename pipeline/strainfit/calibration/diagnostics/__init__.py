"""Checks of whether a fit describes its tests."""
