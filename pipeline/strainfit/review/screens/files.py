"""Part of screen 1: a preview of one specimen's files, where their columns, units and signs are corrected."""

from collections.abc import Iterable
from dataclasses import dataclass

from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from strainfit.campaign.model import Specimen
from strainfit.io.records.selection import NO_COLUMN
from strainfit.io.settings import CHANNELS
from strainfit.review.forms import Field
from strainfit.review.page import Page
from strainfit.review.plots.loops import first_rows_figure
from strainfit.review.preview import FilePreview, SpecimenPreview, preview_of
from strainfit.review.state import Problem

routes = Blueprint("files", __name__)

_UNITS = {
    "time": ("s", "ms", "min", "h"),
    "cycles": ("cycles", "segments"),
    "strain": ("mm/mm", "%", "microstrain"),
    "length": ("mm", "µm", "in"),
    "stress": ("MPa", "GPa", "ksi", "psi"),
    "force": ("N", "kN", "kgf", "lbf", "kip"),
}
_SIZES = {"diameter": "mm", "width": "mm", "thickness": "mm", "area": "mm²", "gauge_length": "mm"}


@dataclass(frozen=True)
class ChannelRow:
    """`found_column` and `found_unit` say what applies while the fields are empty."""

    title: str
    column: Field
    unit: Field
    headings: list[str]
    units: list[str]
    has_sign: bool
    found_column: str
    found_unit: str


@routes.route("/files", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    page = Page()
    name, for_all = request.args.get("name", ""), request.args.get("scope") == "all"
    if name not in page.state.specimens or not page.state.specimens[name][1].files:
        return redirect(url_for("setup.show"))
    group, specimen = page.state.specimens[name]
    preview, outcome = preview_of(page.state, specimen), page.groups[group.name].outcomes.get(name)
    errors = [(str(error), error.cause, error.field) for error in preview.errors]
    if outcome and outcome.failure and not errors:  # an error in the values shows only when all rows are read
        errors = [(outcome.failure, "Check this. The message is on the left.", outcome.field)]
    fields = {field: cause for _, cause, field in errors if field}
    for field, cause in fields.items():
        row = page.state.rows_by_name[name]
        page.form.problems.append(Problem(cause, row=row, column=field, key=_config_key(field)))

    def setting(column: str, *keys: str) -> Field:
        return page.form.config("reading", *(keys or [column])) if for_all else page.form.cell(name, column)

    rows = [
        _channel_row(key, preview, setting(f"{key}_column", "columns", key), setting(f"{key}_unit", "units", key))
        for key in _channels(specimen, preview, fields)
    ]
    names = [each for each, (_, other) in page.state.specimens.items() if other.files]
    return page.render(
        "files.html",
        specimen=specimen,
        preview=preview,
        figures=[first_rows_figure(file.source.first_values) if file.source else None for file in preview.files],
        errors=[text for text, _, _ in errors],
        for_all=for_all,
        rows=rows,
        sizes={key: (setting(key), unit) for key, unit in _SIZES.items()},
        tension=setting("tension"),
        true_measures=setting("true_measures"),
        no_column=NO_COLUMN,
        previous=names[names.index(name) - 1],
        following=names[(names.index(name) + 1) % len(names)],
    )


def _config_key(column: str) -> str:
    """The key that sets for all specimens what this column of the sheet sets for one."""
    channel, _, kind = column.rpartition("_")
    return f"reading.{kind}s.{channel}" if kind in ("column", "unit") else f"reading.{column}"


def _prefixes(file: FilePreview) -> tuple[str, ...]:
    if file.source is None:
        return ("", "peak_", "valley_")
    return ("peak_", "valley_") if file.source.kind == "peaks" else ("",)


def _channels(specimen: Specimen, preview: SpecimenPreview, faulty: Iterable[str]) -> list[str]:
    """The channels that these files can have. The load is shown as stress or as force, whichever is in use."""
    wanted = {"cycle", "time", *specimen.reading.columns, *specimen.reading.units}
    for file in (file for file in preview.files if file.headings):
        for prefix in _prefixes(file):
            loads, used = {f"{prefix}stress", f"{prefix}force"}, file.channels.get(f"{prefix}stress")
            wanted.add(f"{prefix}strain")
            if not wanted & loads:
                wanted |= {prefix + used.quantity} if used else loads
    wanted |= {field.rpartition("_")[0] for field in faulty}
    return [key for key in CHANNELS if key in wanted]


def _channel_row(key: str, preview: SpecimenPreview, column: Field, unit: Field) -> ChannelRow:
    prefix = key.removesuffix(key.rpartition("_")[2])
    files = [file for file in preview.files if key in ("cycle", "time") or prefix in _prefixes(file)] or preview.files
    found = [channel for file in files if (channel := file.channels.get(key.replace("force", "stress")))]
    missing = "not found" if all(file.source for file in files) else "Automatic"
    return ChannelRow(
        title=key.replace("_", " ").capitalize(),
        column=column,
        unit=unit,
        headings=list(dict.fromkeys(heading for file in files for heading in file.headings if heading)),
        units=[each for quantity in CHANNELS[key] for each in _UNITS.get(quantity, ())],
        has_sign=key not in ("cycle", "time"),
        found_column=", ".join(dict.fromkeys(channel.column.heading for channel in found)) or missing,
        found_unit=", ".join(dict.fromkeys(channel.unit for channel in found)) or missing,
    )
