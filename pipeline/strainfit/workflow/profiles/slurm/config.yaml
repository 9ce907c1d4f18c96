# strainfit run CONFIG --profile slurm
# To name your account or partition, copy this folder and pass its path instead.
executor: slurm
jobs: 50
latency-wait: 60
# Works on every cluster. With sacct, a run waits for ever where there is no accounting database.
slurm-status-command: squeue

# Each rule states its own memory and time. Raise them here for very long records.
default-resources:
  cpus_per_task: 1
  # slurm_account: my_account
  # slurm_partition: my_partition
# set-resources:
#   reduce: {mem_mb: 4000, runtime: 60}

# A specimen takes seconds, so several share one place in the queue.
groups:
  reduce: specimens
  calibrate: fits
  chaboche: fits
  collect: report
  tables: report
  figures: report
  render: report
group-components:
  specimens: 8

# The most cores that one queued job requests. Its other members wait until a core is free.
cores: 2
