"""The definitions of when a specimen has cracked."""
