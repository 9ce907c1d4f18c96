"""Least-squares and censored regression of the power laws."""
