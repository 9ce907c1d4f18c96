"""File formats: CSV and other text, workbooks, Parquet and TDMS, as one grid of headings and cells."""
