"""Samples in, one row a cycle out: in a single pass, with array operations and bounded memory."""
