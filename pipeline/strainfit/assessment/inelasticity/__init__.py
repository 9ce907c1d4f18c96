"""Inelastic strain in high-cycle fatigue (Troshchenko 1996)."""
