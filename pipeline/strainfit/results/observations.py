"""From a group's specimens to what each criterion's fit sees."""

from strainfit.campaign.model import Specimen
from strainfit.core.models import Notice
from strainfit.model.observation import REPORTED, Observation
from strainfit.reduction.model import Life, StableLoop
from strainfit.results.specimen import SpecimenResult

_AMPLITUDES = {"strain_amplitude", "stress_amplitude", "plastic_strain_amplitude", "mean_stress"}


def reported_life(row: Observation) -> Life:
    """A row of results in the shape of a reduced record."""
    cycles = None if row.cycles is None else max(round(row.cycles), 1)
    stable = StableLoop(cycle=((cycles or 0) + 1) // 2, **row.model_dump(include=_AMPLITUDES))
    status = "invalid" if cycles is None else "runout" if row.runout else "detected"
    return Life(cycles=cycles, status=status, stable=stable)


def observe(pairs: list[tuple[Specimen, SpecimenResult]]) -> tuple[dict[str, list[Observation]], list[Notice]]:
    """The observations by criterion, and a warning for each specimen that is missing from a fit or only guest in it."""
    used = [(specimen, result) for specimen, result in pairs if result.used and result.test == "fatigue"]
    records = [result for specimen, result in used if specimen.reported is None]
    named = [specimen.criterion for specimen, _ in used if specimen.reported and specimen.criterion]
    criteria = list(dict.fromkeys([*(name for result in records for name in result.lives), *named]))
    guests = [specimen.name for specimen, _ in used if specimen.reported and not specimen.criterion]
    observations: dict[str, list[Observation]] = {name: [] for name in criteria or [REPORTED] * bool(guests)}
    lacking: dict[str, list[str]] = {}
    for name, rows in observations.items():
        for specimen, result in used:
            if specimen.reported:
                rows += [specimen.reported] if specimen.criterion in (None, name) else []
            elif row := _observation(result, name):
                rows.append(row)
            elif name in result.lives:
                lacking.setdefault(result.name, []).append(name)
    notices = [*_left_out(lacking), *_doubted(records)]
    if guests and criteria:
        message = (
            f"The lives of {', '.join(guests)} are typed in, and count alike under every criterion. "
            'Say in the sheet\'s column "criterion" which one they were found by.'
        )
        notices.append(Notice(code="criterion_not_stated", message=message))
    return observations, notices


def _left_out(lacking: dict[str, list[str]]) -> list[Notice]:
    alike: dict[str, list[str]] = {}
    for specimen, criteria in lacking.items():
        alike.setdefault(", ".join(criteria), []).append(specimen)
    return [
        Notice(
            code="left_out_of_fits",
            message=f"No life under {criteria} was found for {', '.join(specimens)}, so those fits go without.",
        )
        for criteria, specimens in alike.items()
    ]


def _doubted(records: list[SpecimenResult]) -> list[Notice]:
    """A grave warning on one specimen must reach whoever reads only the constants or the card."""
    names = [result.name for result in records if any(notice.severity == "critical" for notice in result.warnings)]
    message = f"The fits include {', '.join(names)}, whose own results are flagged. Mend or exclude them."
    return [Notice(code="flagged_specimens", message=message)] if names else []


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
        **result.model_dump(include={"modulus", "temperature", "strain_rate"}),
        **(life.stable.model_dump(include=_AMPLITUDES) if life.stable else {}),
    )
