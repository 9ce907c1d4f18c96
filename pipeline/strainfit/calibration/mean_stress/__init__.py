"""The effect of mean stress on life, and the conversion of tests to a stress ratio of −1."""
