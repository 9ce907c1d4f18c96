# snakemake --cores 2 [--config campaign=path/to/config.yaml out=folder]
from strainfit.workflow.start import RULES

config.setdefault("campaign", "config/config.yaml")
config.setdefault("out", "reports")


include: RULES


# Snakemake takes its default target from this file only.
rule results:
    input:
        rules.all.input,
