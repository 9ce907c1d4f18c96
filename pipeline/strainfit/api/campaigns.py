"""Running a whole campaign."""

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
    """Run a campaign, as `strainfit run` does: from the machine files to the report, the tables and the cards.

    Only the steps whose inputs have changed since the last run are repeated.

    Parameters
    ----------
    config : str or path
        The campaign's config.yaml, or its folder.
    out : str or path, optional
        The results folder. The default is "reports" beside the config, or beside its folder if that is named "config".
    cores : int, optional
        The number of processor cores to use. The default is all of them.
    profile : str, optional
        To run on a cluster: "slurm", or a folder with a Snakemake profile.
    skip_bad : bool, default False
        Continue without the specimens whose files cannot be used, instead of raising `InputError`.

    Returns
    -------
    CampaignResults
        The content of results.json. See `load_results`.

    Examples
    --------
    >>> import strainfit
    >>> strainfit.run("config/config.yaml", out="reports").groups[0].verdict.criterion  # doctest: +SKIP
    'onset'
    """
    path = find_config(Path(config))
    folder = default_out(path) if out is None else Path(out)
    run_rules(path, folder, cores, profile, skip_bad)
    return load_results(folder)
