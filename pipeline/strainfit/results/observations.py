"""Selecting the data points of each failure criterion's fit from the specimens of a group."""

from collections.abc import Iterator

from strainfit.campaign.model import Specimen
from strainfit.core.catalogue import campaign as codes
from strainfit.core.models import Notice
from strainfit.model.observation import REPORTED, Observation
from strainfit.reduction.model import Life, StableLoop
from strainfit.results.specimen import SpecimenResult

_AMPLITUDES = {"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "mean_stress", "mean_strain"}


def reported_life(row: Observation) -> Life:
    """A row of results in the form of the life of a reduced record."""
    cycles = None if row.cycles is None else max(round(row.cycles), 1)
    stable = StableLoop(cycle=((cycles or 0) + 1) // 2, **row.model_dump(include=_AMPLITUDES))
    status = "invalid" if cycles is None else "runout" if row.runout else "detected"
    return Life(cycles=cycles, status=status, stable=stable)


def observe(pairs: list[tuple[Specimen, SpecimenResult]]) -> tuple[dict[str, list[Observation]], list[Notice]]:
    """The observations by criterion, with warnings of specimens that are left out, flagged or have no criterion."""
    used = [(specimen, result) for specimen, result in pairs if result.used and result.test == "fatigue"]
    records = [result for specimen, result in used if specimen.reported is None]
    named = [specimen.criterion for specimen, _ in used if specimen.reported and specimen.criterion]
    criteria = list(dict.fromkeys([*(name for result in records for name in result.lives), *named]))
    without_criterion = [specimen.name for specimen, _ in used if specimen.reported and not specimen.criterion]
    if without_criterion and not criteria:  # no life has a criterion, so none is mixed with another
        criteria, without_criterion = [REPORTED], []
    observations: dict[str, list[Observation]] = {name: [] for name in criteria}
    missing_lives: dict[str, list[str]] = {}
    for name, rows in observations.items():
        for specimen, result in used:
            if specimen.reported:
                rows += [specimen.reported] if specimen.criterion in (None, name) else []
            elif row := _observation(result, name):
                rows.append(row)
            elif name in result.lives:
                missing_lives.setdefault(result.name, []).append(name)
    # A criterion that suits no test of the group, such as onset under load control, has no fit to be left out of.
    fitted = {row.specimen for rows in observations.values() for row in rows}
    for specimen_name in fitted & missing_lives.keys():
        missing_lives[specimen_name] = [name for name in missing_lives[specimen_name] if observations[name]]
    return observations, list(_warnings(records, missing_lives, without_criterion))


def _warnings(
    records: list[SpecimenResult], missing_lives: dict[str, list[str]], without_criterion: list[str]
) -> Iterator[Notice]:
    """`missing_lives` maps the name of a specimen to the criteria that gave it no life."""
    by_criteria: dict[str, list[str]] = {}
    for specimen, names in missing_lives.items():
        if names:
            by_criteria.setdefault(", ".join(names), []).append(specimen)
    for criteria, specimens in by_criteria.items():
        yield codes.LEFT_OUT_OF_FITS.notice(
            f"No life under {criteria} was found for {', '.join(specimens)}. "
            "A specimen without a life is left out of the fit for that criterion."
        )
    # A critical warning on one specimen must also reach a user who reads only the constants or the card.
    if flagged := [result.name for result in records if any(each.severity == "critical" for each in result.warnings)]:
        yield codes.FLAGGED_SPECIMENS.notice(
            f"The fits include specimens with a critical warning: {', '.join(flagged)}. Fix the cause, or exclude them."
        )
    if without_criterion:
        yield codes.CRITERION_NOT_STATED.notice(
            f"The specimen sheet gives no failure criterion for {', '.join(without_criterion)}, so these lives are "
            "used under every criterion. Enter it in the column `criterion`."
        )


def _observation(result: SpecimenResult, criterion: str) -> Observation | None:
    life = result.lives.get(criterion)
    if life is None or life.cycles is None or life.status == "invalid":
        return None
    return Observation(
        specimen=result.name,
        cycles=life.cycles,
        runout=life.status == "runout",
        cycles_low=life.low,
        cycles_high=life.high,
        **result.model_dump(include={"modulus", "temperature", "strain_rate", "control"}),
        **(life.stable.model_dump(include=_AMPLITUDES) if life.stable else {}),
    )
