"""The sections of the report, independent of its format."""
