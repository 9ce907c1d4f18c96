"""The sections of the report, free of any format."""
