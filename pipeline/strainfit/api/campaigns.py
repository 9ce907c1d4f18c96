"""A whole campaign."""

from os import PathLike
from pathlib import Path

from strainfit.campaign.loading import find_config
from strainfit.results.model import CampaignResults
from strainfit.results.reading import load_results
from strainfit.workflow.folder import default_out
from strainfit.workflow.launch import run_rules


def run(
    config: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    cores: int | None = None,
    profile: str | None = None,
    skip_bad: bool = False,
) -> CampaignResults:
    """Bring a campaign's results up to date, as `strainfit run` does, and return them."""
    path = find_config(Path(config))
    folder = default_out(path) if out is None else Path(out)
    run_rules(path, folder, cores, profile, skip_bad)
    return load_results(folder)
