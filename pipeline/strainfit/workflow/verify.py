"""Checking that a results folder is complete and still matches its inputs."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from strainfit.campaign.loading import find_config, load_campaign
from strainfit.core.catalogue import campaign as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice, Result
from strainfit.core.output import MANIFEST
from strainfit.results.differences import differences
from strainfit.results.manifest import Manifest, read_manifest
from strainfit.results.model import CampaignResults
from strainfit.results.provenance import Provenance
from strainfit.results.reading import RESULTS, load_results
from strainfit.workflow.fingerprints import fingerprint, source_digest, versions
from strainfit.workflow.folder import Workspace
from strainfit.workflow.launch import run_rules

_MAX_DIFFERENCES_SHOWN = 20


class Discrepancy(Result):
    """The three fields are printed as one sentence: "The input S01.csv is missing"."""

    kind: Literal["input", "output", "number"]
    name: str
    problem: str


class Verification(Answer):
    ok: bool
    inputs: int
    outputs: int
    recomputed: bool
    discrepancies: list[Discrepancy]


def verify_results(folder: Path | str, config: Path | str | None = None, recompute: bool = False) -> Verification:
    """Check that stored results are complete and still match their input files, as `strainfit verify` does.

    Every input and output file is compared with the SHA-256 hash that the run recorded.

    Parameters
    ----------
    folder : Path or str
        The results folder that `strainfit run` wrote.
    config : Path or str, optional
        The campaign's config.yaml or its folder, if it has moved. The default is the path that the run recorded.
    recompute : bool, default False
        If all files match, also run the campaign again in a temporary folder, and compare every life and constant.

    Returns
    -------
    Verification
        `ok` is True if nothing differs. Each of the `discrepancies` has a `kind` ("input", "output" or "number"), a
        `name` and a `problem`. `inputs` and `outputs` count the files.

    Raises
    ------
    InputError
        If the folder holds no results, or their config cannot be found.

    Examples
    --------
    >>> import strainfit
    >>> results = strainfit.run("config/config.yaml", out="reports")  # doctest: +SKIP
    >>> strainfit.verify_results("reports").ok  # doctest: +SKIP
    True
    >>> try:
    ...     strainfit.verify_results("raw_data")
    ... except strainfit.InputError as error:
    ...     print(error.cause)
    This folder has no readable manifest.json.
    """
    folder = Path(folder)
    manifest = read_manifest(folder)
    if manifest is None:
        raise InputError(f"This folder has no readable {MANIFEST}.", "Give the results folder of a run.", folder)
    found = _compare("output", folder, manifest.files)
    if any(discrepancy.name == RESULTS for discrepancy in found):  # it holds the hashes of the inputs
        return Verification(ok=False, inputs=0, outputs=len(manifest.files), recomputed=False, discrepancies=found)
    results = load_results(folder)
    config = find_config(Path(config)) if config else _config_of(folder, manifest)
    recorded = {file.path: file.sha256 for file in results.provenance.inputs}
    recorded[config.name] = recorded.pop(results.provenance.config_file)
    found += _compare("input", config.parent, recorded)
    with suppress(InputError):  # then the config or the sheet has changed, which is found above
        added = [name for name in load_campaign(config).input_files() if name not in recorded]
        found += [Discrepancy(kind="input", name=name, problem="was added after the run") for name in added]
    recomputed = recompute and not found
    if recomputed:
        found = _recompute(results, config)
    return Verification(
        ok=not found,
        inputs=len(recorded),
        outputs=len(manifest.files),
        recomputed=recomputed,
        discrepancies=found,
        warnings=[] if recomputed else list(_other_release(results.provenance)),
    )


def _compare(kind: Literal["input", "output"], folder: Path, recorded: Mapping[str, str | None]) -> list[Discrepancy]:
    now = {name: fingerprint(folder, name).sha256 for name in recorded}
    return [
        Discrepancy(kind=kind, name=name, problem="has changed since the run" if now[name] else "is missing")
        for name, digest in recorded.items()
        if now[name] != digest
    ]


def _config_of(folder: Path, manifest: Manifest) -> Path:
    """The config at its recorded path relative to the results, or else at the absolute path that the run used."""
    candidates = [folder / manifest.config]
    with suppress(OSError, KeyError, TypeError, ValueError):
        plan = json.loads(Workspace.of(folder).plan.read_bytes())
        candidates.append(Path(plan.get("config_file") or plan["config"]))  # release 1.0 used the second key
    for candidate in candidates:
        if candidate.is_file():
            return candidate
    raise InputError(f"The config is no longer at {manifest.config}.", "Give its new path with --config.", folder)


def _recompute(stored: CampaignResults, config: Path) -> list[Discrepancy]:
    with TemporaryDirectory(prefix="strainfit-") as scratch:
        run_rules(config, Path(scratch), skip_bad=stored.config.skip_bad_specimens)
        found = list(differences(stored, load_results(scratch)))
    shown = [Discrepancy(kind="number", name=name, problem=problem) for name, problem in found[:_MAX_DIFFERENCES_SHOWN]]
    if len(found) > len(shown):
        shown.append(Discrepancy(kind="number", name="of further differences", problem=f"is {len(found) - len(shown)}"))
    return shown


def _other_release(provenance: Provenance) -> Iterator[Notice]:
    if provenance.source != source_digest() or provenance.versions != versions():
        yield codes.OTHER_RELEASE.notice(
            f"The code (strainfit {provenance.versions['strainfit']}) or the libraries that made these results differ "
            "from those installed now. Add --recompute to check that the numbers are the same."
        )
