"""The report's content, free of any format, so that the HTML and the PDF cannot differ.

Every string is plain text. Symbols are written in Unicode, never as markup.
"""

from typing import Annotated, Literal

from pydantic import Field

from strainfit.core.models import Notice, Result


class Paragraph(Result):
    kind: Literal["paragraph"] = "paragraph"
    text: str


class Warnings(Result):
    kind: Literal["warnings"] = "warnings"
    notices: list[Notice]


class Cell(Result):
    """`detail`, such as an interval, is set small below the text."""

    text: str
    detail: str = ""
    flagged: bool = False


class Table(Result):
    kind: Literal["table"] = "table"
    caption: str
    header: list[str]
    rows: list[list[Cell | str]]
    note: str = ""


class Picture(Result):
    """A figure that has been written to `file`, which is relative to the results folder."""

    kind: Literal["picture"] = "picture"
    file: str
    caption: str


class Section(Result):
    """A `folded` section is closed at first in the HTML."""

    kind: Literal["section"] = "section"
    title: str
    parts: list["Part"]
    folded: bool = False


Part = Annotated[Paragraph | Warnings | Table | Picture | Section, Field(discriminator="kind")]
