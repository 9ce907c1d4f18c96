"""Writing the report through the workflow's rules, and finding the files that it wrote."""

import hashlib
import threading
from contextlib import suppress
from pathlib import Path

from strainfit.core.errors import InputError, system_error
from strainfit.core.output import MANIFEST
from strainfit.results.manifest import read_manifest
from strainfit.results.provenance import Provenance
from strainfit.review.state import CampaignState
from strainfit.workflow.launch import RunFailed, run_rules


class ReportRun:
    """`progress` holds the stage and its finished and total jobs, and is None while nothing runs."""

    def __init__(self, config: Path, out: Path) -> None:
        self.config, self.out = config, out
        self.progress: tuple[str, int, int] | None = None
        self.failure: str | None = None

    def start(self) -> None:
        if self.progress is None:
            self.progress, self.failure = ("Checking the campaign", 0, 0), None
            threading.Thread(target=self._run, daemon=True).start()

    def files(self) -> list[str]:
        """The files of the last run, relative to the results folder."""
        manifest = read_manifest(self.out)
        return sorted(manifest.files) if manifest else []

    def path_of(self, name: str) -> Path | None:
        """None unless a run wrote this file, and it is really inside the results folder."""
        if name not in self.files():
            return None
        path = (self.out / name).resolve()
        return path if path.is_relative_to(self.out.resolve()) and path.is_file() else None

    def is_current(self, state: CampaignState) -> bool:
        """Whether the report was written from the present config and sheet, and no other input is newer than it."""
        with suppress(OSError, ValueError):
            inputs = Provenance.model_validate_json((self.out / "provenance.json").read_bytes()).inputs
            digests = {file.sha256 for file in inputs}
            written, folder = (self.out / MANIFEST).stat().st_mtime, state.config.parent
            others = [file for file in inputs if file.sha256 and folder / file.path not in state.contents]
            return (
                state.campaign is not None
                and set(state.campaign.input_files()) <= {file.path for file in inputs}
                and all(hashlib.sha256(content).hexdigest() in digests for content in state.contents.values())
                and all((folder / file.path).stat().st_mtime <= written for file in others)
            )
        return False

    def _run(self) -> None:
        def report(stage: str, finished: int, total: int) -> None:
            self.progress = stage, finished, total

        try:
            run_rules(self.config, self.out, progress=report)
        except (InputError, RunFailed) as error:
            self.failure = str(error)
        except OSError as error:
            self.failure = str(system_error(error))
        except Exception as error:
            self.failure = f"An internal error occurred ({type(error).__name__}: {error}). Please report it."
            raise
        finally:
            self.progress = None
