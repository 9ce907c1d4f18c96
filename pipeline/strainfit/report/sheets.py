"""The results as tidy tables of plain values, in MPa, mm/mm and cycles."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from strainfit.calibration.model import CURVE_OF, Calibration
from strainfit.core.models import Estimate, Notice
from strainfit.reduction.model import Life
from strainfit.report.sections.warning_list import entries
from strainfit.report.verdict_text import valid_constants
from strainfit.results.model import CampaignResults, GroupResults
from strainfit.results.specimen import SpecimenEntry, SpecimenResult

Value = str | float | bool | None
Record = Mapping[str, Value]

_STABLE = (
    "strain_amplitude stress_amplitude elastic_strain_amplitude plastic_strain_amplitude mean_stress loop_width "
    "loop_energy loop_cycle plastic_strain_by_difference plastic_strain_by_loop_width"
)
_TENSILE = (
    "modulus yield_strength upper_yield_strength tensile_strength uniform_elongation reduction_of_area "
    "fracture_ductility fracture_strength"
)
_ENTRY = "test temperature strain_rate excluded reason failure note modulus control behaviour life_by_hand"
# The columns that make a test traceable.
_TRACED = (
    "area diameter inner_diameter width thickness area_source area_used gauge_length gauge_length_source "
    "gauge_length_used test_date machine fracture_location"
)
_LOADING = (
    "waveform frequency hold_at_peak hold_at_valley strain_ratio stress_ratio measured_strain_rate first_cycle "
    "first_peak_stress first_valley_stress first_stress_amplitude first_peak_strain first_valley_strain "
    "first_strain_amplitude first_plastic_strain_amplitude"
)
_PER = {"sigma_f": "reversal", "epsilon_f": "reversal", "B": "cycle", "C": "cycle"}
_UNITS = {"sigma_f": "MPa", "K": "MPa", "epsilon_f": "mm/mm", "B": "mm/mm", "C": "mm/mm"}
_UNITS |= {"fatigue_limit_stress": "MPa", "fatigue_limit_strain": "mm/mm"}


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: list[str]
    rows: Sequence[Sequence[Value]]


def _sheet(results: CampaignResults, title: str, columns: str, records: Iterable[Record]) -> Sheet:
    """`columns` are separated by spaces. The column `simulated` is filled in here."""
    names, common = columns.split(), {"simulated": results.simulated}
    return Sheet(title, names, [[record.get(name, common.get(name)) for name in names] for record in records])


def _codes(notices: Iterable[Notice]) -> str:
    return " ".join(dict.fromkeys(notice.code for notice in notices if notice.severity != "note"))


def _by_name(results: CampaignResults) -> list[GroupResults]:
    return sorted(results.groups, key=lambda group: group.name)


def _entry(group: GroupResults, entry: SpecimenEntry) -> dict[str, Value]:
    fields = entry.model_dump(include={*_ENTRY.split(), *_TRACED.split()})
    fields |= entry.geometry.model_dump() if entry.geometry else {}
    names: dict[str, Value] = {"group": group.name, "specimen": entry.name}
    return fields | names | {"used": entry.used, "warnings": _codes(entry.warnings)}


def _loading(specimen: SpecimenResult) -> dict[str, Value]:
    fields = specimen.model_dump(include={"strain_ratio", "stress_ratio", "measured_strain_rate"})
    if waveform := specimen.waveform:
        fields |= waveform.model_dump() | {"waveform": waveform.shape}
    if first := specimen.first_cycle:
        fields |= {f"first_{name}": value for name, value in first}
    return fields


def _life(life: Life) -> dict[str, Value]:
    stable = life.stable.model_dump() | {"stable_cycle": life.stable.cycle} if life.stable else {}
    lives = {"cycles": life.cycles, "cycles_low": life.low, "cycles_high": life.high}
    if life.automatic:
        lives["automatic_cycles"] = life.automatic.cycles
        stable |= {"automatic_status": life.automatic.status, "reason": life.reason}
    return stable | lives | {"status": life.status, "runout": life.status == "runout"}


def specimens_sheet(results: CampaignResults) -> Sheet:
    """A row for each life of each specimen, and one for a specimen that has none."""
    records: list[Record] = []
    for group in _by_name(results):
        for specimen in sorted(group.specimens, key=lambda specimen: specimen.name):
            entry = _entry(group, specimen) | _loading(specimen)
            records += [entry | {"criterion": name} | _life(life) for name, life in specimen.lives.items()] or [entry]
    columns = (
        f"group specimen criterion cycles cycles_low cycles_high status runout stable_cycle {_STABLE} "
        "modulus temperature strain_rate test control behaviour used excluded life_by_hand reason failure note "
        f"warnings simulated automatic_cycles automatic_status {_TRACED} {_LOADING}"
    )
    return _sheet(results, "Specimens", columns, records)


def _constants(base: Record, constants: Mapping[str, Estimate], valid: Sequence[str] = ()) -> list[Record]:
    """The `valid` constants are not flagged, even if others of their fit are."""
    return [
        {**base, "constant": name, **estimate.model_dump(), "unit": _UNITS.get(name), "per": _PER.get(name)}
        | ({"flagged": False} if name in valid else {})
        for name, estimate in constants.items()
    ]


def _fatigue_limit(base: Record, fit: Calibration) -> list[Record]:
    """The rows of the fatigue limit and of the S-N line. The limit does not depend on flagged constants."""
    values: dict[str, Estimate] = {}
    if limit := fit.fatigue_limit:
        values |= {"fatigue_limit_stress": limit.stress_amplitude, "fatigue_limit_strain": limit.strain_amplitude}
        values["fatigue_limit_TS"] = limit.scatter_range
    rows = _constants({**base, "flagged": False}, values)
    if line := fit.stress_life:
        values = {"k": line.slope, "knee_cycles": line.knee_cycles, "TN": line.life_scatter_range}
        rows += _constants(base, values | {"TS": Estimate(value=line.stress_scatter_range)})
    return [row for row in rows if row["value"] is not None]


def _calibration(group: GroupResults, name: str, fit: Calibration) -> dict[str, Value]:
    shortest, longest = fit.valid_range or (None, None)
    return fit.model_dump(include={"criterion", "flagged", "modulus", "regress"}) | {
        "group": group.name,
        "calibration": name,
        "recommended": name == group.verdict.calibration,
        "valid_from_cycles": shortest,
        "valid_to_cycles": longest,
        "warnings": _codes(fit.warnings),
    }


def constants_sheet(results: CampaignResults) -> Sheet:
    """A row for each constant of each calibration. The design curve is a calibration too, such as `design_R90C90`."""
    records: list[Record] = []
    for group in _by_name(results):
        for name, fit in group.calibrations.items():
            records += _constants(_calibration(group, name, fit), fit.constants, valid_constants(fit))
            records += _fatigue_limit(_calibration(group, name, fit), fit)
            if fit.mean_stress:
                records += _constants(_calibration(group, name, fit), {"walker_gamma": fit.mean_stress.walker_gamma})
        if (median := group.calibrations.get(group.verdict.calibration or "")) and (design := median.design):
            design_fit = median.model_copy(update={"valid_range": design.valid_range})
            constants = {name: Estimate(value=value) for name, value in design.constants.items()}
            records += _constants(_calibration(group, f"design_{design.label}", design_fit), constants)
    columns = (
        "group calibration constant value low high flagged recommended unit per criterion modulus regress "
        "valid_from_cycles valid_to_cycles warnings simulated"
    )
    return _sheet(results, "Constants", columns, records)


def recommended_sheet(results: CampaignResults) -> Sheet:
    records: list[Record] = []
    for group in _by_name(results):
        name = group.verdict.calibration
        if name is None:
            flagged = any(group.calibrations[criterion].flagged for criterion in group.criteria)
            records.append({"group": group.name, "flagged": flagged, "warnings": group.verdict.reason})
            if fit := group.calibrations.get(group.verdict.criterion or ""):
                base = _calibration(group, "", fit) | {"flagged": False, "warnings": None}
                records += _constants(base, {name: fit.constants[name] for name in valid_constants(fit)})
        else:
            base = _calibration(group, name, group.calibrations[name])
            records += _constants(base | {"warnings": _codes(group.verdict.warnings)}, group.verdict.constants)
    columns = (
        "group criterion constant value low high unit per modulus valid_from_cycles valid_to_cycles flagged "
        "simulated warnings"
    )
    return _sheet(results, "Recommended", columns, records)


def comparison_sheet(results: CampaignResults) -> Sheet:
    """Janković's table, with a row for each of its columns."""
    records = [
        _calibration(group, column.name, fit := group.calibrations[column.name])
        | {name: estimate.value for name, estimate in fit.constants.items()}
        | {
            "miss_by_plastic_strain": column.plastic_miss.factor if column.plastic_miss else None,
            "miss_by_total_strain": column.miss.factor if column.miss and column.miss.basis == "strain" else None,
        }
        for group in _by_name(results)
        for column in group.comparison
    ]
    columns = (
        "group calibration b B c C sigma_f epsilon_f K n miss_by_plastic_strain miss_by_total_strain "
        "flagged recommended simulated"
    )
    return _sheet(results, "Comparison", columns, records)


def curves_sheet(results: CampaignResults) -> Sheet:
    """The recommended life curve with its bands and its design life."""
    records: list[Record] = [
        point.model_dump(exclude={"cycles"})
        | {"group": group.name, "criterion": fit.criterion, f"{fit.life_curve.basis}_amplitude": point.amplitude}
        | {"cycles": point.cycles.value, "cycles_low": point.cycles.low, "cycles_high": point.cycles.high}
        | {"design_curve": group.settings.design.label}
        for group in _by_name(results)
        if (fit := group.calibrations.get(group.verdict.criterion or "")) and fit.life_curve
        for point in fit.bands[CURVE_OF[fit.life_curve.basis]]
    ]
    columns = (
        "group criterion strain_amplitude cycles cycles_low cycles_high prediction_low prediction_high "
        "design design_curve simulated stress_amplitude plastic_strain_amplitude"
    )
    return _sheet(results, "Curves", columns, records)


def tensile_sheet(results: CampaignResults) -> Sheet:
    records = [
        _entry(group, test) | (test.tensile.model_dump(include=set(_TENSILE.split())) if test.tensile else {})
        for group in _by_name(results)
        for test in sorted(group.tensile_tests, key=lambda test: test.name)
    ]
    columns = f"group specimen {_TENSILE} used reason failure warnings simulated {_TRACED} temperature strain_rate"
    return _sheet(results, "Tensile", columns, records)


def warnings_sheet(results: CampaignResults) -> Sheet:
    records: list[Record] = [notice.model_dump() for notice in results.warnings]
    for group in _by_name(results):
        sources: list[tuple[Record, list[Notice]]] = [({}, [*group.verdict.warnings, *group.warnings])]
        for name, fit in group.calibrations.items():
            sources.append(({"calibration": name}, [notice for notice in fit.warnings if notice.severity != "note"]))
        for entry in sorted(entries(group), key=lambda entry: entry.name):
            sources.append(({"specimen": entry.name}, entry.warnings))
        for source, notices in sources:
            records += [{"group": group.name, **source, **notice.model_dump()} for notice in dict.fromkeys(notices)]
    return _sheet(results, "Warnings", "group calibration specimen severity code message", records)
