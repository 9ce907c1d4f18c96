"""Strain-life constants estimated from a tensile test, and their errors."""
