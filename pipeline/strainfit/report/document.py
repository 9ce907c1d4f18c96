"""The parts of a report, independent of format. The HTML, the PDF and the terminal all show these parts.

Every string is plain text. Symbols are written in Unicode, never as markup. Keys and flags are in backticks.
"""

from typing import Annotated, Literal

from pydantic import Field

from strainfit.core.models import Notice, Result


class Paragraph(Result):
    """A `minor` paragraph is set small."""

    kind: Literal["paragraph"] = "paragraph"
    text: str
    minor: bool = False


class Warnings(Result):
    kind: Literal["warnings"] = "warnings"
    notices: list[Notice]


class Cell(Result):
    """`detail`, such as an interval, is set small below the text. `link` is the key of a section."""

    text: str
    detail: str = ""
    flagged: bool = False
    strong: bool = False
    link: str | None = None


Row = list[Cell | str]


def as_cell(content: Cell | str) -> Cell:
    return Cell(text=content) if isinstance(content, str) else content


class ReportTable(Result):
    """`spans` groups the columns, as (title, number of columns). The last cell of a short row fills the row."""

    kind: Literal["table"] = "table"
    caption: str
    header: Row
    rows: list[Row]
    note: str = ""
    spans: list[tuple[str, int]] = []


class Facts(Result):
    """Labels and their values."""

    kind: Literal["facts"] = "facts"
    entries: list[tuple[str, str]]


class Headline(Result):
    """Numbers that are set large: (title, [(symbol, value)]) for each set of them."""

    kind: Literal["headline"] = "headline"
    sets: list[tuple[str, list[tuple[str, Cell]]]]


class Verbatim(Result):
    """Text whose lines and indents matter, such as a config or a card."""

    kind: Literal["verbatim"] = "verbatim"
    text: str


class Picture(Result):
    """A figure that has been written to `file`, which is relative to the results folder."""

    kind: Literal["picture"] = "picture"
    file: str
    caption: str


class Section(Result):
    """A `folded` section is closed at first in the HTML, where its `remark` still shows beside the title."""

    kind: Literal["section"] = "section"
    title: str
    parts: list["Part"]
    folded: bool = False
    remark: str = ""
    key: str | None = None


Part = Annotated[
    Paragraph | Warnings | ReportTable | Facts | Headline | Verbatim | Picture | Section, Field(discriminator="kind")
]


_CONTENT_FIELDS = ("entries", "rows", "text", "notices")


def with_content(*parts: Part | None) -> list[Part]:
    """The parts that have something to show: None and empty tables, facts, paragraphs and warnings are left out."""
    return [part for part in parts if part and all(getattr(part, field, True) for field in _CONTENT_FIELDS)]


class Document(Result):
    """`declarations` are shown above everything else. `logo` is a file, relative to the results folder.

    `as_typed` are the user's own texts that contain a backtick. A text that quotes one is not typeset as code.
    """

    title: str
    subtitle: str = ""
    laboratory: str = ""
    address: str = ""
    logo: str | None = None
    title_block: list[tuple[str, str]] = []
    declarations: list[Notice] = []
    sections: list[Section]
    footer: str = ""
    as_typed: list[str] = []
