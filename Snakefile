# snakemake --cores 2 [--config campaign=path/to/config.yaml out=folder]
from strainfit.workflow.start import RULES

config.setdefault("campaign", "config/config.yaml")
config.setdefault("out", "reports")


include: RULES
