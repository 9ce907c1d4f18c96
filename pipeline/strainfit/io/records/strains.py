"""Finding the strain. Crosshead or actuator travel is used only if the user selects it, and always with a warning."""

from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.io.headings.channels import names_extensometer, names_travel
from strainfit.io.records.geometry import find_gauge_length
from strainfit.io.records.messages import column_remedy, headings
from strainfit.io.records.scaling import Channel, scale_column
from strainfit.io.records.selection import ColumnFinder

# A strain that was calculated from the travel differs from it only by rounding. A measured strain differs far more.
MAX_TRAVEL_RESIDUAL = 1e-4
_GAUGE_REMEDY = "Give gauge_length in the specimen sheet, or use `--gauge-length`."


class NoStrainError(InputError):
    """The file has no usable strain. Lives can still be found without it."""

    def with_advice(self, finder: ColumnFinder) -> InputError:
        """Suggest a column, if the error has no remedy. That reads every column, so it is done only for a message."""
        remedy = self.remedy or finder.advisor.remedy(str(self.field).removesuffix("_column"))
        return NoStrainError(self.cause, remedy, field=self.field)


def find_strain(finder: ColumnFinder, prefix: str) -> Channel:
    key, travel = prefix + "strain", finder.candidates(prefix + "travel")
    column = finder.column(key)
    if column is None and travel:
        cause = f"There is no strain column, and the crosshead travel ({headings(travel)}) is not used as strain."
        raise NoStrainError(
            cause, f"To use it anyway, {column_remedy(key, travel[0].heading)}. {_GAUGE_REMEDY}", field=f"{key}_column"
        )
    if column is None:
        cause = f"No column is recognised as strain among {headings(finder.columns)}."
        raise NoStrainError(cause, field=f"{key}_column")
    channel = scale_column(finder, key, column)
    if channel.quantity == "length":
        if (length := find_gauge_length(finder.settings, finder.facts, finder.warnings)) is None:
            cause = f'Column "{column.heading}" is an extension in {channel.unit}, and the gauge length is not known.'
            raise NoStrainError(cause, _GAUGE_REMEDY, field="gauge_length")
        channel = channel.scaled(1 / length, f"divided by a gauge length of {length:g} mm")
    _warn_of_travel(finder, prefix, channel)
    return channel


def _warn_of_travel(finder: ColumnFinder, prefix: str, channel: Channel) -> None:
    column = channel.column
    travel = [other for other in finder.candidates(prefix + "travel") if other != column]
    if names_travel(column):
        finding = "Its heading means the travel of the crosshead or the actuator."
    elif names_extensometer(column):
        return
    elif travel and all(finder.slope(column, other, MAX_TRAVEL_RESIDUAL) for other in travel):
        finding = f"It is proportional to {headings(travel)}, which may be the crosshead travel."
    elif channel.quantity == "length" and not travel and prefix + "strain" not in finder.named:
        finding = "It is a length, and may come from the crosshead instead of an extensometer."
    else:
        return
    finder.warnings.add(
        codes.STRAIN_FROM_TRAVEL,
        f'The strain is read from column "{column.heading}". {finding} Travel includes the deformation of the frame '
        "and the grips, so it gives too large a strain and too low a modulus. Use an extensometer if there is one.",
    )
