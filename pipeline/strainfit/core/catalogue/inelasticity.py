"""Inelastic strain in high-cycle fatigue."""
