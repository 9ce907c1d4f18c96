"""The steps of the pipeline on files, arrays and DataFrames, for notebooks."""
