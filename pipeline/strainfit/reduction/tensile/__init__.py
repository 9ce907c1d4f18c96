"""Tensile tests: modulus, strength and ductility from a stress-strain curve."""
