"""Writes the results as figures, an HTML report, a PDF report, CSV tables and a workbook."""
