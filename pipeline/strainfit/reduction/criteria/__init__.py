"""Failure criteria: the cycle at which a specimen counts as cracked or broken."""
