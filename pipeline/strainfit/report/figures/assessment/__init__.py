"""Figures of assessments, which the report and the commands share."""
