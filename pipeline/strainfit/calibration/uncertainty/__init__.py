"""The joint distribution of the constants, and the error budget."""
