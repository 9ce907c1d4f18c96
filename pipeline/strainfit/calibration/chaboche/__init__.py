"""Calibration of Voce-Chaboche plasticity, from measured loops or from the cyclic curve."""
