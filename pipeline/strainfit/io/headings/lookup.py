"""Looking up a heading. The context matters: "strain" is a channel in a record, and an amplitude in a table."""

import re
from dataclasses import replace
from functools import lru_cache

from strainfit.io.headings.channels import channel_meaning
from strainfit.io.headings.meaning import Context, Meaning
from strainfit.io.headings.parsing import Column
from strainfit.io.headings.table_columns import load_meaning, result_meaning
from strainfit.io.units import quantity_of


@lru_cache(maxsize=4096)  # the files of a folder mostly have the same headings
def meaning_of(column: Column, context: Context) -> Meaning | None:
    """None for a heading that names nothing which is used in this context."""
    if context == "record":
        return channel_meaning(column)
    column = with_symbol_in_name(column) if context == "results" else column
    return (result_meaning if context == "results" else load_meaning)(column.name, column.unit)


def with_symbol_in_name(column: Column) -> Column:
    """In "Stress (Δσ/2)", the brackets hold a symbol and not a unit."""
    is_symbol = column.unit and quantity_of(column.unit) is None and re.search("[Δ∆△εɛσN]", column.unit)
    return replace(column, name=f"{column.name} {column.unit}", unit=None) if is_symbol else column
