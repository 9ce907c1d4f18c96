"""Strain-life constants estimated from a tensile test, and how far they miss."""
