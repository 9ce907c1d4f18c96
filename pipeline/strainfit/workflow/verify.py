"""Whether a results folder is whole, and still belongs to its inputs."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from strainfit.campaign.loading import find_config, load_campaign
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice, Result
from strainfit.core.output import MANIFEST
from strainfit.results.differences import differences
from strainfit.results.manifest import Manifest, read_manifest
from strainfit.results.model import CampaignResults
from strainfit.results.reading import RESULTS, load_results
from strainfit.workflow.fingerprints import fingerprint, source_digest, versions
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.launch import run_rules
from strainfit.workflow.tasks import JobPlan

_MOST_DIFFERENCES = 20


class Discrepancy(Result):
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
    """Compare every input and output with its recorded hash, and on request every number with a new run's."""
    folder = Path(folder)
    manifest = read_manifest(folder)
    if manifest is None:
        raise InputError(f"it has no readable {MANIFEST}.", "Name a folder that `strainfit run` wrote.", folder)
    found = _compare("output", folder, manifest.files)
    if any(discrepancy.name == RESULTS for discrepancy in found):  # which records the inputs
        return Verification(ok=False, inputs=0, outputs=len(manifest.files), recomputed=False, discrepancies=found)
    results = load_results(folder)
    config = find_config(Path(config)) if config else _config_of(folder, manifest)
    recorded = {file.path: file.sha256 for file in results.provenance.inputs}
    recorded[config.name] = recorded.pop(results.provenance.config_file)
    found += _compare("input", config.parent, recorded)
    with suppress(InputError):  # then the config or the sheet has changed, which is found above
        added = [name for name in load_campaign(config).input_files() if name not in recorded]
        found += [Discrepancy(kind="input", name=name, problem="is new since the run") for name in added]
    recomputed = recompute and not found
    if recomputed:
        found = _recompute(results, config)
    return Verification(
        ok=not found,
        inputs=len(recorded),
        outputs=len(manifest.files),
        recomputed=recomputed,
        discrepancies=found,
        warnings=[] if recomputed else _other_release(results),
    )


def _compare(kind: Literal["input", "output"], folder: Path, recorded: Mapping[str, str | None]) -> list[Discrepancy]:
    now = {name: fingerprint(folder, name).sha256 for name in recorded}
    return [
        Discrepancy(kind=kind, name=name, problem="has changed since the run" if now[name] else "is missing")
        for name, digest in recorded.items()
        if now[name] != digest
    ]


def _config_of(folder: Path, manifest: Manifest) -> Path:
    """Where it lay relative to the results, or else where it lay when they were made."""
    candidates = [folder / manifest.config]
    with suppress(OSError, ValueError):
        candidates.append(load(JobPlan, Workspace.of(folder).plan).config)
    for candidate in candidates:
        if candidate.is_file():
            return candidate
    raise InputError(f"its campaign is no longer at {manifest.config}.", "Say where it is with --config.", folder)


def _recompute(stored: CampaignResults, config: Path) -> list[Discrepancy]:
    with TemporaryDirectory(prefix="strainfit-") as scratch:
        run_rules(config, Path(scratch), skip_bad=stored.config.skip_bad_specimens)
        found = list(differences(stored, load_results(scratch)))
    shown = [Discrepancy(kind="number", name=name, problem=problem) for name, problem in found[:_MOST_DIFFERENCES]]
    if len(found) > len(shown):
        shown.append(Discrepancy(kind="number", name=f"{len(found) - len(shown)} more", problem="differ too"))
    return shown


def _other_release(results: CampaignResults) -> list[Notice]:
    provenance = results.provenance
    if provenance.source == source_digest() and provenance.versions == versions():
        return []
    message = (
        f"The results were made by other code (strainfit {provenance.versions['strainfit']}) or libraries than are "
        "installed now. --recompute shows whether that moves a number."
    )
    return [Notice(code="other_release", message=message, severity="note")]
