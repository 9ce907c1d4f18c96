"""Ansys Engineering Data: MatML that Workbench imports, and from which nCode DesignLife takes its constants."""

import uuid
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from strainfit.cards.formats.base import CardContext, SolverFormat
from strainfit.cards.formats.numbers import free_field
from strainfit.cards.model import STRAIN_LIFE
from strainfit.core.catalogue import cards as codes

_LAYOUT_VERSION = "23.1.0.209"  # of the Ansys release whose export this layout follows
_STRESSES = ("Modulus", "Strength", "Strength Coefficient")  # the endings of the parameter names that are in Pa


def write_matml(context: CardContext) -> list[str]:
    context.units = "SI"  # the file names the unit of each value, and Workbench converts it to the project's
    context.remarks.append("The constants are per reversal. Stresses are in Pa, whatever units the project uses.")
    name = _one_line(context.name.replace(",", " ")) or "material"  # nCode DesignLife does not accept a comma
    root = Element("EngineeringData", version=_LAYOUT_VERSION)
    _add(root, "Notes")
    document = _add(root, "Materials/MatML_Doc")
    details, metadata = _add(document, "Material/BulkDetails"), _add(document, "Metadata")
    _add(details, "Name", name)
    properties = _properties(context)
    # Workbench shows the description, and drops the comments.
    _add(details, "Description", _one_line(" ".join(f"{line.rstrip('.')}." for line in context.comments())))
    for number, (_, qualifiers, values) in enumerate(properties):
        data = _add(details, "PropertyData", property=f"pr{number}")
        _add(data, "Data", "-", format="string")
        for qualifier, text in qualifiers.items():
            _add(data, "Qualifier", text, name=qualifier)
        for parameter, value in values.items():
            _add_parameter(data, metadata, parameter, value, context)
    for number, (title, _, _) in enumerate(properties):
        described = _add(metadata, "PropertyDetails", id=f"pr{number}")
        _add(described, "Unitless")
        _add(described, "Name", title)
    transfer = _add(root, "ANSYSWBTransferData/Materials/Material")
    _add(transfer, "Name", name)
    _add(transfer, "DataTransferID", str(uuid.uuid5(uuid.NAMESPACE_OID, f"{name} {properties}")))
    indent(root)
    return tostring(root, encoding="us-ascii").decode().splitlines()


def _properties(context: CardContext) -> list[tuple[str, dict[str, str], dict[str, float]]]:
    """The title, qualifiers and values of each property."""
    card = context.card
    modulus, sigma_f, b, epsilon_f, c, K, n = card.require(
        "modulus", *STRAIN_LIFE, "K", "n", purpose="the Ansys Engineering Data card"
    )
    poisson = context.poisson()
    elasticity = {
        "Young's Modulus": modulus,
        "Poisson's Ratio": poisson,
        "Bulk Modulus": modulus / (3 * (1 - 2 * poisson)),
        "Shear Modulus": modulus / (2 * (1 + poisson)),
    }
    strain_life = {
        "Strength Coefficient": sigma_f,
        "Strength Exponent": b,
        "Ductility Coefficient": epsilon_f,
        "Ductility Exponent": c,
        "Cyclic Strength Coefficient": K,
        "Cyclic Strain Hardening Exponent": n,
    }
    strengths = {"Tensile Yield Strength": card.yield_strength, "Tensile Ultimate Strength": card.tensile_strength}
    if card.tensile_strength is None:
        message = "No tensile strength is given. Workbench does not need it, but nCode DesignLife does."
        context.warn(codes.NO_TENSILE_STRENGTH, message)
    return [
        ("Elasticity", {"Behavior": "Isotropic", "Derive from": "Young's Modulus and Poisson's Ratio"}, elasticity),
        ("Strain-Life Parameters", {"Display Curve Type": "Strain-Life"}, strain_life),
        *((title, {}, {title: value}) for title, value in strengths.items() if value is not None),
    ]


def _add_parameter(data: Element, metadata: Element, name: str, value: float, context: CardContext) -> None:
    """Add the value to a property's `data`, and its name and unit to the `metadata`."""
    key, is_stress = f"pa{len(metadata)}", name.endswith(_STRESSES)
    parameter = _add(data, "ParameterValue", parameter=key, format="float")
    _add(parameter, "Data", free_field(context.stress(value) if is_stress else value))
    _add(parameter, "Qualifier", "Dependent", name="Variable Type")
    described = _add(metadata, "ParameterDetails", id=key)
    _add(described, "Name", name)
    if is_stress:
        _add(_add(described, "Units", name="Stress"), "Unit/Name", "Pa")
    else:
        _add(described, "Unitless")


def _add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Add the elements of a path, each inside the one before, and return the last."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def _one_line(text: str) -> str:
    """The text without the characters that XML cannot hold."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


ANSYS_XML = SolverFormat(
    name="ansys-xml",
    write=write_matml,
    solver="Ansys Workbench, nCode",
    holds="Strain-life and cyclic curves",
    holds_lives=True,
    suffix=".xml",
    comment=" ",
    around_comments=(('<?xml version="1.0" encoding="UTF-8"?>', "<!--"), ("-->",)),
    read_by="Ansys's parser",
    position=5,
)
