"""The numbers that are set large at the top of a group's results. Only those that can be used are shown."""

from strainfit.calibration.model import Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw
from strainfit.report.cells import design_life_text, estimate_cell, heading, life_cell
from strainfit.report.document import Cell, Headline
from strainfit.report.figures.marks import evenly_spaced
from strainfit.report.limit_table import limit_cell, limit_unit
from strainfit.report.round_lives import round_lives

Values = list[tuple[str, Cell]]  # each with its symbol

_LIVES_SHOWN = 3
_LAWS: dict[PowerLaw, str] = {
    "basquin": "Basquin, per reversal",
    "coffin_manson": "Coffin-Manson, per reversal",
    "ramberg_osgood": "Cyclic stress-strain curve",
}


def headline(fit: Calibration) -> Headline:
    laws = [law for law in _LAWS if fit.can_use(law)]
    constants = [(_LAWS[law], _constants(fit, *CONSTANTS_OF[law])) for law in laws]
    if {"basquin", "coffin_manson"} <= set(laws):
        constants.append(("Per cycle, with b and c", _constants(fit, "B", "C")))
    limit = [("Fatigue limit", _limit(fit)), ("S-N curve", _stress_life(fit) if "basquin" in laws else [])]
    is_stress_life = fit.stress_life is not None and "coffin_manson" not in laws
    sets = [*_lives(fit), *([*limit, *constants] if is_stress_life or fit.flagged else [*constants, *limit])]
    return Headline(sets=[(title, values) for title, values in sets if values])


def _constants(fit: Calibration, *names: str) -> Values:
    return [(heading(name), estimate_cell(fit.constants[name])) for name in names if fit.value(name) is not None]


def _lives(fit: Calibration) -> list[tuple[str, Values]]:
    """Where the constants cannot be used, a few lives stand for the life curve."""
    if fit.life_curve is None or not fit.flagged:
        return []
    scale, unit = (1, "MPa") if fit.life_curve.basis == "stress" else (100, "%")
    points = {f"±{scale * point.amplitude:g} {unit}": point for point in evenly_spaced(round_lives(fit), _LIVES_SHOWN)}
    amplitude = fit.life_curve.basis.replace("_", " ")
    return [
        (f"Median life in cycles, by {amplitude} amplitude", [(at, life_cell(p.cycles)) for at, p in points.items()]),
        (
            f"Design life {fit.life_curve.label}",
            [(at, Cell(text=design_life_text(p.design, p.cycles))) for at, p in points.items()],
        ),
    ]


def _limit(fit: Calibration) -> Values:
    if (limit := fit.fatigue_limit) is None:
        return []
    return [(f"{'εa' if limit.controlled == 'strain' else 'σa'} ({limit_unit(limit)})", limit_cell(limit))]


def _stress_life(fit: Calibration) -> Values:
    if (line := fit.stress_life) is None:
        return []
    knee = [("Knee point (cycles)", life_cell(line.knee_cycles))] if line.knee_cycles.value else []
    return [("Slope k", estimate_cell(line.slope, 3)), *knee]
