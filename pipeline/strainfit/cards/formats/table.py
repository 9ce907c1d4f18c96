"""The life curve as a table with tabs between its columns, for a solver or a spreadsheet that takes points."""

import numpy as np

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.text import identifier
from strainfit.cards.model import fitted_life_curve
from strainfit.core.errors import CardError

_ROWS = 25


def write_table(context: CardContext) -> list[str]:
    card = context.card
    if curve := fitted_life_curve(card):
        basis, amplitudes = curve.basis, np.geomspace(*curve.valid_amplitudes[::-1], _ROWS)
        median = curve.cycles(amplitudes)
        columns = {"cycles": curve.limit("design", median)}
        if card.curve == "median":
            others = {name: curve.limit(name, median) for name in ("low", "high", "prediction_low", "prediction_high")}
            columns = {"cycles": median, **others, curve.label: columns["cycles"]}
            context.remarks.append(
                "low and high are the 95 % confidence interval of the median life. The 95 % prediction interval is for "
                f"one more specimen, and {curve.label} is the design life."
            )
    elif card.valid_range:
        basis, columns = "strain", {"cycles": np.geomspace(*card.valid_range, _ROWS)}
        amplitudes = card.strain_life().strain(columns["cycles"])
    else:
        raise CardError("The card has no `valid_range`, so the table has no ends.", "Add `valid_range` to the card.")
    context.remarks.append("Lives are in cycles, not reversals. Strains are fractions. Interpolate on log-log axes.")
    scale = context.stress(1.0) if basis == "stress" else 1.0
    rows = np.column_stack([scale * amplitudes, *columns.values()])
    header = [f"{basis}_amplitude", *map(identifier, columns)]
    return ["\t".join(header), *("\t".join(f"{value:.6g}" for value in row) for row in rows)]


TABLE = SolverFormat(
    name="table",
    write=write_table,
    solver="Any program",
    holds="Life curve as points",
    holds_lives=True,
    holds_both_curves=True,
    suffix=".txt",
    comment="#",
)
