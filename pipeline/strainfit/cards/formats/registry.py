"""The registry of solver formats, which finds every `SolverFormat` that a module of this folder defines."""

from importlib import import_module
from pkgutil import iter_modules

from strainfit.cards import formats
from strainfit.cards.equivalent import with_equivalent_constants
from strainfit.cards.formats.base import UNITS, CardContext, SolverFormat, failure_warnings
from strainfit.cards.formats.text import comment_lines
from strainfit.cards.model import Card, Curve
from strainfit.core.errors import InputError
from strainfit.core.models import Answer
from strainfit.core.wording import listing, suggestion
from strainfit.model.settings.cards import UnitSystem


def _discover() -> dict[str, SolverFormat]:
    modules = [import_module(f"{formats.__name__}.{found.name}") for found in iter_modules(formats.__path__)]
    entries = [entry for module in modules for entry in vars(module).values() if isinstance(entry, SolverFormat)]
    return {entry.name: entry for entry in sorted(entries, key=lambda entry: (entry.position, entry.name))}


FORMATS = _discover()


class SolverCard(Answer):
    """The `text` of a card in one solver's format. Its opening comments repeat the warnings."""

    name: str
    format: str
    units: UnitSystem
    curve: Curve
    text: str


def write_solver_card(card: Card, format: str, units: UnitSystem = "mm-MPa", material_id: int = 1) -> SolverCard:
    """Convert a material card to the input format of a finite element or fatigue solver. No file is written.

    Parameters
    ----------
    card : Card
        The material. To write its design curve, pass ``card.on_curve("design")``.
    format : str
        The name of the format, such as "abaqus", "calculix" or "nastran". ``strainfit card --help`` lists them all.
    units : {"mm-MPa", "SI", "inch-psi"}, default "mm-MPa"
        The unit system of the solver's model. The format "ansys-xml" is always written in SI.
    material_id : int, default 1
        The number of the material, for formats that number their materials.

    Returns
    -------
    SolverCard
        `text` is the content of the solver's file. `warnings` are those of the card, and any assumption that was made.

    Raises
    ------
    InputError
        If the card lacks a constant that the format needs, or the format cannot hold one of its values.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> text = strainfit.write_solver_card(card, "calculix").text
    >>> print(text[text.index("*MATERIAL") : text.index("*PLASTIC")], end="")
    *MATERIAL, NAME=AISI_4340
    *ELASTIC
    207000.0, 0.333
    """
    for kind, chosen, known in (("format", format, list(FORMATS)), ("unit system", units, list(UNITS))):
        if chosen not in known:
            raise InputError(f'There is no {kind} "{chosen}".', suggestion(chosen, known))
    entry = FORMATS[format]
    if card.curve == "design" and not entry.holds_lives:
        raise InputError(
            f"The {format} format holds only stress-strain behaviour, so it has no design curve.",
            "Write it from the median curve. The formats that hold a strain-life curve are "
            f"{listing([name for name, other in FORMATS.items() if other.holds_lives])}.",
        )
    if entry.holds_lives and not entry.holds_both_curves:
        card = with_equivalent_constants(card)
    general = [notice for notice in card.warnings if not failure_warnings([notice])]
    context = CardContext(card, units, material_id, general)
    body = entry.write(context)
    before, after = entry.around_comments
    text = "\n".join([*before, *comment_lines(context.comments(), entry.comment), *after, *body]) + "\n"
    return SolverCard(
        name=card.name, format=format, units=context.units, curve=card.curve, text=text, warnings=context.warnings
    )
