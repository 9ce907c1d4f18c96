"""The Snakemake rules and the jobs that they start: wiring only."""
