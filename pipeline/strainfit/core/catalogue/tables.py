"""Tables of results and strain paths."""
