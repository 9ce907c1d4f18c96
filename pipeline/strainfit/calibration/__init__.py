"""From one row per specimen to constants, their confidence intervals and comparisons."""
