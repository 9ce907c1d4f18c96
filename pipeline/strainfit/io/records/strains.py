"""Where the strain comes from. The travel of crosshead or actuator is used only when named, and never in silence."""

from strainfit.core.errors import InputError
from strainfit.io.headings.channels import names_extensometer, names_travel
from strainfit.io.records.advice import GAUGE_REMEDY, Remarks, column_remedy, headings
from strainfit.io.records.facts import Facts
from strainfit.io.records.geometry import find_gauge_length
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import Selection
from strainfit.io.settings import ReadingSettings

_TRAVEL_HARM = "Travel includes the give of frame and grips, so strains come out too large and the modulus too low."
_COPY_TOLERANCE = 1e-4


class NoStrain(InputError):
    """The file has no strain that can be used. Lives can still be found without it."""


def find_strain(
    selection: Selection, prefix: str, settings: ReadingSettings, facts: Facts, remarks: Remarks
) -> Channel:
    key = prefix + "strain"
    column = selection.column(key)
    if column is None:
        raise _lacking(selection, prefix)
    channel = scale_column(key, column, settings, remarks)
    if channel.quantity == "length":
        length = find_gauge_length(settings, facts, remarks)
        if length is None:
            cause = f'Column "{column.heading}" is an extension in {channel.unit}, and the gauge length is not known.'
            raise NoStrain(cause, f"To get strain from it, {GAUGE_REMEDY}.")
        channel = channel.scaled(1 / length, f"over a gauge length of {length:g} mm")
    _warn_of_travel(selection, prefix, channel, remarks)
    return channel


def _lacking(selection: Selection, prefix: str) -> NoStrain:
    key, travel = prefix + "strain", selection.candidates(prefix + "travel")
    if not travel:
        columns = headings(selection.grid.layout.columns)
        return NoStrain(f"No column is known as strain among {columns}.", f"If one is, {column_remedy(key)}.")
    cause = f"There is no column of strain, and the crosshead's travel ({headings(travel)}) is not taken for it."
    return NoStrain(
        cause, f"To use a column all the same, {column_remedy(key, travel[0].heading)}; and {GAUGE_REMEDY}."
    )


def _warn_of_travel(selection: Selection, prefix: str, channel: Channel, remarks: Remarks) -> None:
    column = channel.column
    travel = [other for other in selection.candidates(prefix + "travel") if other != column]
    if names_travel(column):
        finding = "is, by its heading, the travel of the crosshead or the actuator"
    elif names_extensometer(column):
        return
    elif travel and all(selection.ratio(column, other, _COPY_TOLERANCE) for other in travel):
        finding = f"is only {headings(travel)} scaled, which may be the travel of the crosshead"
    elif channel.quantity == "length" and not travel and prefix + "strain" not in selection.named:
        finding = "is a length, and the file does not say whether an extensometer or the crosshead gave it"
    else:
        return
    remarks.caution(
        "strain_from_travel", f'the strain is from column "{column.heading}", which {finding}. {_TRAVEL_HARM}'
    )
