import os
import shutil
import subprocess

import pytest
import yaml

from strainfit.workflow.launch import PROFILES
from tests.workflow.campaigns import run, tables


@pytest.mark.skipif(
    not os.environ.get("STRAINFIT_TEST_SLURM"),
    reason="STRAINFIT_TEST_SLURM is not set: start a test cluster with `.ci/slurm start`, then set it",
)
def test_slurm_gives_the_constants_of_a_local_run(finished, campaign, tmp_path):
    shutil.rmtree(campaign / "reports")
    profile = yaml.safe_load((PROFILES / "slurm" / "config.yaml").read_text(encoding="utf-8"))
    # Only the pace of polling differs from the shipped profile.
    profile |= {"slurm-init-seconds-before-status-checks": 2, "seconds-between-status-checks": 2}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(profile))

    run(campaign, "--profile", tmp_path, timeout=1200)

    assert tables(campaign) == tables(finished)
    queue = subprocess.run(["squeue", "--states=all", "--noheader", "--format=%T %Z"], capture_output=True, text=True)
    ours = [line.split()[0] for line in queue.stdout.splitlines() if str(campaign) in line]
    assert ours and set(ours) == {"COMPLETED"}
