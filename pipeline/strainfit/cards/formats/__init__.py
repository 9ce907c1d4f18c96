"""Solver formats: one small writer each, in one registry."""
