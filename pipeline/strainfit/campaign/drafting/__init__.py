"""Drafting a campaign from a folder of files."""
