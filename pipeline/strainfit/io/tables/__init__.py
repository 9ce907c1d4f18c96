"""Small tables that are read whole: test results, specimen sheets and strain paths."""
