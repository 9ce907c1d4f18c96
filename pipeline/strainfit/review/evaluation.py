"""The lives and constants of the campaign, from the same functions that the workflow's rules call."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path

from strainfit.calibration.group import fit_criteria
from strainfit.calibration.model import Calibration
from strainfit.calibration.verdict import choose_criterion
from strainfit.campaign.model import Campaign, Group, Specimen
from strainfit.reduction.model import ReducedSpecimen
from strainfit.results.cycle_store import read_cycle_store
from strainfit.results.descriptions import describe, without_descriptions
from strainfit.results.model import GroupResults, TensileResult
from strainfit.results.specimen import SpecimenResult
from strainfit.review.memo import Memo
from strainfit.review.reductions import Reductions
from strainfit.review.workers import BackgroundJobs
from strainfit.workflow.fingerprints import digest
from strainfit.workflow.steps.calibrate import GroupData, calibrate, gather
from strainfit.workflow.tasks import Outcome

_KEPT_GROUPS, _KEPT_FITS = 64, 256


class Evaluator:
    """Keeps what was computed, so that an edit repeats only the fits that it changes."""

    def __init__(self, workers: BackgroundJobs, reductions: Reductions) -> None:
        self.reductions, self._workers = reductions, workers
        self.gathered, self.fits = Memo[GroupData](_KEPT_GROUPS), Memo[Calibration](_KEPT_FITS)
        self._checks: dict[str, Future[GroupResults]] = {}
        self._latest: dict[tuple[str, bool], str] = {}
        self._lock = threading.Lock()
        self.checks_finished = 0

    def groups(self, campaign: Campaign, thorough: bool = False) -> dict[str, "GroupReview"]:
        keys = self.reductions.start(campaign, thorough)
        reviews = {}
        for group in campaign.groups:
            own = {specimen.name: keys[specimen.name] for specimen in group.specimens if specimen.files}
            outcomes = {name: outcome for name, key in own.items() if (outcome := self.reductions.outcome(key))}
            reviews[group.name] = GroupReview(self, group, own, outcomes, campaign.config.seed)
        return reviews

    def finished_check(self, review: "GroupReview") -> Future[GroupResults] | None:
        """All fits and diagnostics of a group take seconds, so they run in the background. None until they end."""
        with self._lock:
            slot = review.group.name, review.is_automatic
            earlier, self._latest[slot] = self._latest.get(slot), review.key
            if earlier and earlier not in self._latest.values():
                self._checks.pop(earlier).cancel()
            if review.key not in self._checks:
                stores = {name: self.reductions.store(key) for name, key in review.keys.items()}
                arguments = review.group, review.outcomes, stores, review.seed
                self._checks[review.key] = self._workers.submit(_check_group, *arguments)
                self._checks[review.key].add_done_callback(self._count_check)
            job = self._checks[review.key]
        return job if job.done() and not job.cancelled() else None

    def _count_check(self, job: Future[GroupResults]) -> None:
        self.checks_finished += not job.cancelled()


@dataclass(frozen=True)
class GroupReview:
    """One group, with the reductions that have finished. `keys` and `outcomes` are by the name of the specimen."""

    evaluator: Evaluator
    group: Group
    keys: dict[str, str]
    outcomes: dict[str, Outcome]
    seed: int
    is_automatic: bool = False

    @cached_property
    def key(self) -> str:
        return digest(without_descriptions(self.group), [self.keys[name] for name in self.outcomes], self.seed)

    @property
    def waiting(self) -> int:
        return len(self.keys) - len(self.outcomes)

    def is_waiting(self, name: str) -> bool:
        return name in self.keys and name not in self.outcomes

    def reduced(self, name: str) -> ReducedSpecimen:
        return self.evaluator.reductions.load(self.keys[name])

    @cached_property
    def data(self) -> GroupData:
        gathered = partial(gather, self.group, self.outcomes, self.reduced, with_loops=False)
        return self.evaluator.gathered.get(self.key, gathered)

    @cached_property
    def results(self) -> dict[str, SpecimenResult | TensileResult]:
        rows = {specimen.name: specimen for specimen in self.group.specimens}
        entries: list[SpecimenResult | TensileResult] = [*self.data.specimens, *self.data.tensile_tests]
        return {each.name: describe(each, rows[each.name]) for each in entries}

    @cached_property
    def automatic(self) -> "GroupReview":
        """The group without its manual changes."""
        group = self.group.model_copy(update={"specimens": list(map(_unchanged, self.group.specimens))})
        return GroupReview(self.evaluator, group, self.keys, self.outcomes, self.seed, is_automatic=True)

    @property
    def criteria(self) -> list[str]:
        return [name for name, rows in self.data.observations.items() if rows]

    def fit(self, criterion: str) -> Calibration | None:
        if criterion not in self.criteria:
            return None
        observations = {criterion: self.data.observations[criterion]}
        inputs = observations, self.data.material, self.group.settings.calibration, self.seed
        return self.evaluator.fits.get(digest(inputs), lambda: fit_criteria(*inputs)[criterion])

    @cached_property
    def recommended(self) -> str | None:
        """The criterion of the report's constants. Only as many criteria are fitted as the choice needs."""
        settings = self.group.settings.calibration
        fits = {}
        for name in [settings.criterion] if settings.criterion in self.criteria else self.criteria:
            if name and (fit := self.fit(name)):
                fits[name] = fit
                if fit.life_curve and not fit.flagged:
                    break  # no later criterion is preferred to it
        return choose_criterion(fits, settings)

    @property
    def examined(self) -> str | None:
        """The recommended criterion, or else the one whose fit shows why there is none."""
        wanted = self.group.settings.calibration.criterion
        return self.recommended or (wanted if wanted in self.criteria else next(iter(self.criteria), None))

    @cached_property
    def _check(self) -> Future[GroupResults] | None:
        return None if self.waiting else self.evaluator.finished_check(self)

    def checked(self) -> GroupResults | None:
        return self._check.result() if self._check and not self.check_error else None

    @property
    def check_error(self) -> BaseException | None:
        return self._check.exception() if self._check else None


def _check_group(group: Group, outcomes: dict[str, Outcome], stores: dict[str, Path], seed: int) -> GroupResults:
    return calibrate(gather(group, outcomes, lambda name: read_cycle_store(stores[name])), seed)


def _unchanged(specimen: Specimen) -> Specimen:
    """In a row of results, a runout is part of the data."""
    changes = ["excluded", "reason", "life_by_hand", "lives_by_hand", "fracture_by_hand"]
    changes += ["runout"] if specimen.files else []
    return specimen.model_copy(update={name: Specimen.model_fields[name].default for name in changes})
