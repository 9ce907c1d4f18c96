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
#   reduce_specimen: {mem_mb: 4000, runtime: 60}

# A specimen takes seconds, so several share one place in the queue.
groups:
  reduce_specimen: specimens
  evaluate_tensile_test: specimens
  fit_constants: fits
  compare_estimates: fits
  fit_chaboche: fits
  write_cards: fits
  assess_fatigue: fits
  plot_fits: fits
  collect_results: report
  write_tables: report
  compose_report: report
  render_report: report
group-components:
  specimens: 8

# The most cores that one queued job requests. Its other members wait until a core is free.
cores: 2
