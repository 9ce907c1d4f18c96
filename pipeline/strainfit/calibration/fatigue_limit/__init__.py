"""The fatigue limit and the S-N curve."""
