"""Damage under a load history that repeats: rainflow counting, the local stress-strain path, and Miner's sum."""
