"""Assessments in words and tables, which the report and the commands share. `section` places them in the report."""
