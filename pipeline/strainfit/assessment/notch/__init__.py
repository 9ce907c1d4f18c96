"""Stress, strain and life at a notch (Janković, on stress and strain concentration)."""
