"""What `strainfit fit` prints for a person."""

from collections.abc import Sequence

import click

from strainfit.calibration.model import PER_REVERSAL, SYMBOLS, Calibration
from strainfit.calibration.table import GroupFit, TableFit
from strainfit.cli.console import print_table, print_warnings
from strainfit.core.models import Estimate, Notice, gravest_first
from strainfit.core.numbers import MISSING, format_interval, format_number
from strainfit.core.wording import counted
from strainfit.model.settings.calibration import CalibrationSettings

_MEANINGS = {
    "sigma_f": "MPa, per reversal",
    "epsilon_f": "per reversal",
    "K": "MPa",
    "B": "elastic strain, per cycle",
    "C": "plastic strain, per cycle",
}
_PER_CYCLE = ("b", "B", "c", "C")


def print_fit(answer: TableFit, notices: Sequence[Notice], settings: CalibrationSettings) -> None:
    for position, fit in enumerate(answer.groups):
        if position:
            click.echo()
        _print_constants(fit)
        for section in (_print_lives, _print_alternatives, _print_comparison, _print_budget, _print_advice):
            section(fit, settings)
        if fit.warnings:
            click.echo()
        print_warnings(gravest_first(fit.warnings))
    print_warnings(notices)


def _row(title: str, estimate: Estimate, meaning: str = "") -> list[str]:
    return [title, format_number(estimate.value), format_interval(estimate, format_number), meaning]


def _print_constants(fit: GroupFit) -> None:
    title = f"{fit.name}: {counted(fit.specimens, 'specimen')}, {counted(fit.runouts, 'runout')}"
    rows = [_row(SYMBOLS[name], estimate, _MEANINGS.get(name, "")) for name, estimate in fit.constants.items()]
    derived = {
        f"{SYMBOLS[name]} compatible": (value, _MEANINGS.get(name, "")) for name, value in fit.compatible.items()
    }
    derived["Transition life"] = (fit.transition_cycles, "cycles")
    rows += [_row(name, *entry) for name, entry in derived.items() if entry[0].value is not None]
    print_table(["Constant", "Value", "95 % interval", ""], rows, title + (" (FLAGGED)" if fit.flagged else ""))
    method = "nonlinear fit" if fit.method == "total_strain" else "regression"
    facts = [f"{method} with the scatter in {fit.regress}"] if fit.regress else []
    if fit.modulus:
        facts.append(f"E = {format_number(fit.modulus)} MPa")
    if fit.valid_range:
        facts.append("failures from {} to {} cycles".format(*(format_number(life, 2) for life in fit.valid_range)))
    if facts:
        click.echo(f"({'; '.join(facts)})")


def _print_lives(fit: GroupFit, settings: CalibrationSettings) -> None:
    rows = [
        [
            f"{point.amplitude:g}",
            format_number(point.cycles.value, 3),
            format_interval(point.cycles),
            format_interval(Estimate(low=point.prediction_low, high=point.prediction_high)),
            format_number(point.design, 3),
        ]
        for point in fit.lives
    ]
    _print_section(
        "Life in cycles", ["Strain", "Median", "95 % interval", "One more test", settings.design.label], rows
    )


def _print_alternatives(fit: GroupFit, _settings: CalibrationSettings) -> None:
    def row(title: str, constants: dict[str, Estimate], remark: str = "") -> list[str]:
        return [title, *(format_number(constants.get(name, Estimate()).value) for name in PER_REVERSAL), remark]

    rows = []
    if fit.design:
        constants = {name: Estimate(value=value) for name, value in fit.design.constants.items()}
        rows.append(row(f"Design curve {fit.design.label}", constants))
    if fit.direct and fit.method == "regression" and fit.direct.scatter is not None:
        remark = "" if fit.direct.separable else "terms not separable"
        if fit.direct.on_bounds:
            remark += f"; on a bound: {', '.join(SYMBOLS[name] for name in fit.direct.on_bounds)}"
        rows.append(row("Nonlinear fit of total strain", fit.direct.constants, remark))
    three_d = fit.calibrations.get("compatible_3d")
    if three_d and three_d.constants["n"].value:
        rows.append(row("Compatible, 3D method", three_d.constants, _flag(three_d)))
    for variant in fit.sensitivity:
        if any(variant.changes.values()) or variant.life_factor is None:
            remark = f"moves life by up to ×{variant.life_factor:.2f}" if variant.life_factor else ""
            rows.append(row(variant.title, variant.constants, remark))
    _print_section("Other sets of constants", ["", *(SYMBOLS[name] for name in PER_REVERSAL), ""], rows)
    if fit.direct and fit.direct.correlations:
        pair, strongest = max(fit.direct.correlations.items(), key=lambda entry: abs(entry[1]))
        names = " and ".join(SYMBOLS[name] for name in pair.split(", "))
        click.echo(f"The nonlinear fit's strongest correlation is {strongest:.3f}, between {names}.")


def _flag(calibration: Calibration) -> str:
    return "FLAGGED" if calibration.flagged else ""


def _print_comparison(fit: GroupFit, _settings: CalibrationSettings) -> None:
    sets = {column.name: (column.title, column.miss) for column in fit.comparison}
    sets |= {estimate.name: (estimate.title, estimate.miss) for estimate in fit.ranking if estimate.name not in sets}
    rows = []
    for name, (title, miss) in sets.items():
        calibration = fit.calibrations.get(name, fit)
        values = [format_number(calibration.constants[constant].value) for constant in _PER_CYCLE]
        missed = f"×{format_number(miss.factor, 3)} on {miss.basis.replace('_', ' ')}" if miss else MISSING
        rows.append(["These tests alone" if calibration is fit else title, *values, missed, _flag(calibration)])
    if len(fit.comparison) > 1 or not all(estimate.uses_tests for estimate in fit.ranking):
        _print_section("With tensile data, per cycle", ["", *_PER_CYCLE, "Misses the lives by", ""], rows)


def _print_budget(fit: GroupFit, _settings: CalibrationSettings) -> None:
    sources = list(fit.budget[0].shares) if fit.budget else []
    rows = [
        [line.title, *(f"{100 * line.shares[source]:.0f} %" for source in sources), line.dominant]
        for line in fit.budget
    ]
    _print_section("Shares of the variance", ["", *sources, "Dominant"], rows)


def _print_advice(fit: GroupFit, _settings: CalibrationSettings) -> None:
    statements = [fit.next_tests.statement] if fit.next_tests else []
    if fit.compatibility and fit.compatibility.ratios and not fit.compatibility.warnings:
        statements.append(fit.compatibility.statement)
    if statements:
        click.echo("\n" + "\n".join(statements))


def _print_section(title: str, header: list[str], rows: list[list[str]]) -> None:
    if rows:
        click.echo()
        print_table(header, rows, title)
