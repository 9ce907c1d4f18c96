"""Reduction of a test: from its channels to one row per cycle, and a life and a stable loop for each criterion."""
