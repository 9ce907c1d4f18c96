"""The text that `strainfit reduce` prints."""

from strainfit.core.numbers import format_number
from strainfit.reduction.model import CyclicCurve, Reduction
from strainfit.report.cells import specimen_life_interval, specimen_life_text
from strainfit.report.document import Facts, Part, ReportTable, Row
from strainfit.report.ratcheting import ratcheting_table

_STABLE_ROWS = {
    "stress_amplitude": "Stress amplitude (MPa)",
    "mean_stress": "Mean stress (MPa)",
    "strain_amplitude": "Strain amplitude (mm/mm)",
    "elastic_strain_amplitude": "  elastic",
    "plastic_strain_amplitude": "  plastic",
    "loop_width": "Loop width (mm/mm)",
    "loop_energy": "Loop energy (MJ/m³)",
}


def reduction_parts(summary: Reduction) -> list[Part | None]:
    facts = [
        ("Cycles logged", str(summary.cycles)),
        ("Control", summary.control),
        ("Modulus (MPa)", format_number(summary.modulus)),
        ("Strain rate (1/s)", format_number(summary.strain_rate, 2)),
    ]
    if summary.behaviour and summary.hardening is not None:
        facts.append(("Cyclic behaviour", f"{summary.behaviour} ({100 * summary.hardening:+.0f} % at half life)"))
    return [
        Facts(entries=facts),
        _curve_table(summary.cyclic_curve) if summary.cyclic_curve else None,
        *(_life_tables(summary) if any(life.cycles for life in summary.lives.values()) else []),
        ratcheting_table(summary.ratcheting),
    ]


def _life_tables(summary: Reduction) -> list[ReportTable]:
    lives: list[Row] = [
        [name, specimen_life_text(life), specimen_life_interval(life), life.status]
        for name, life in summary.lives.items()
    ]
    loops = {name: life.stable for name, life in summary.lives.items() if life.stable}
    values: list[Row] = [
        [label, *(format_number(getattr(loop, field)) for loop in loops.values())]
        for field, label in _STABLE_ROWS.items()
    ]
    return [
        ReportTable(caption="Lives.", header=["Criterion", "Cycles", "95 % interval", "Status"], rows=lives),
        ReportTable(
            caption=f"Stable loop at half of each life, in {summary.measures} stress and strain.",
            header=["", *loops],
            rows=[["Cycle", *(str(loop.cycle) for loop in loops.values())], *values],
        ),
    ]


def _curve_table(curve: CyclicCurve) -> ReportTable:
    return ReportTable(
        caption=f"Cyclic stress-strain curve: K' = {format_number(curve.K)} MPa, n' = {format_number(curve.n, 3)}.",
        header=["Cycle", "Strain amplitude", "Stress amplitude (MPa)"],
        rows=[
            [str(point.cycle), format_number(point.strain_amplitude), format_number(point.stress_amplitude)]
            for point in curve.points
        ],
    )
