# Snakemake reads these options whenever it runs the Snakefile beside this folder.
keep-going: true
scheduler: greedy
# The results folder has a lock of its own, which ends with its process. After a kill, just repeat the command.
nolock: true
rerun-incomplete: true
