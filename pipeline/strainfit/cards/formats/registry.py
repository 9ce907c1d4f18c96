"""Every solver format, and how a card becomes one."""

from collections.abc import Callable
from dataclasses import dataclass

from strainfit.cards.formats.abaqus import write_chaboche, write_deformation, write_table
from strainfit.cards.formats.apdl import write_apdl
from strainfit.cards.formats.draft import UNITS, CardContext
from strainfit.cards.formats.ls_dyna import write_ls_dyna
from strainfit.cards.formats.matml import write_matml
from strainfit.cards.formats.nastran import write_nastran
from strainfit.cards.formats.text import comment_lines
from strainfit.cards.model import Card, Curve
from strainfit.core.errors import InputError
from strainfit.core.models import Answer
from strainfit.core.wording import suggestion
from strainfit.model.settings.cards import UnitSystem

_STRAIN_LIFE = "Strain-life and cyclic curves"
_CHABOCHE = "Voce-Chaboche plasticity"
_XML = '<?xml version="1.0" encoding="UTF-8"?>'


@dataclass(frozen=True)
class SolverFormat:
    """`write` gives the lines that follow the opening comments. `read_by` is the program that the tests hand it to."""

    write: Callable[[CardContext], list[str]]
    solver: str
    holds: str
    suffix: str
    comment: str
    read_by: str | None = None
    around_comments: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())

    @property
    def holds_lives(self) -> bool:
        return self.holds == _STRAIN_LIFE


FORMATS = {
    "abaqus": SolverFormat(write_chaboche, "Abaqus", _CHABOCHE, ".inp", "**"),
    "abaqus-deformation": SolverFormat(
        write_deformation, "Abaqus, CalculiX", "The cyclic curve as a formula", ".inp", "**", "CalculiX"
    ),
    "calculix": SolverFormat(write_table, "CalculiX", "The cyclic curve as a table", ".inp", "**", "CalculiX"),
    "ansys-apdl": SolverFormat(write_apdl, "Ansys Mechanical APDL", _CHABOCHE, ".mac", "!"),
    "ansys-xml": SolverFormat(
        write_matml, "Ansys Workbench, nCode", _STRAIN_LIFE, ".xml", " ", "Ansys's parser", ((_XML, "<!--"), ("-->",))
    ),
    "nastran": SolverFormat(write_nastran, "MSC Nastran", _STRAIN_LIFE, ".bdf", "$"),
    "ls-dyna": SolverFormat(write_ls_dyna, "LS-DYNA", _STRAIN_LIFE, ".k", "$", "Ansys's parser"),
}


class SolverCard(Answer):
    """A card's `text` for one solver. Its warnings stand in the opening comments too."""

    name: str
    format: str
    units: UnitSystem
    curve: Curve
    text: str


def write_solver_card(card: Card, format: str, units: UnitSystem = "mm-MPa", material_id: int = 1) -> SolverCard:
    """The card in a solver's format, or an InputError if it lacks a constant or the format cannot hold one."""
    for kind, chosen, known in (("format", format, list(FORMATS)), ("unit system", units, list(UNITS))):
        if chosen not in known:
            raise InputError(f'There is no {kind} "{chosen}".', suggestion(chosen, known))
    layout = FORMATS[format]
    if card.curve == "design" and not layout.holds_lives:
        raise InputError(
            f"The {format} format holds stress-strain behaviour and no lives, so it has no design curve.",
            "Write it from the median curve. The formats that hold lives are "
            f"{', '.join(name for name, other in FORMATS.items() if other.holds_lives)}.",
        )
    draft = CardContext(card, units, material_id)
    body = layout.write(draft)
    before, after = layout.around_comments
    lines = [*before, *comment_lines(draft.comments(), layout.comment), *after, *body]
    text = "\n".join(lines) + "\n"
    return SolverCard(
        name=card.name, format=format, units=draft.units, curve=card.curve, text=text, warnings=draft.warnings()
    )
