"""The figures: each function takes results and returns a matplotlib figure."""
