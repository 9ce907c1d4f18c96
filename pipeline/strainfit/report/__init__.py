"""Results in, figures, HTML, PDF and a workbook out."""
