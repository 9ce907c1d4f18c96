"""The parts of a report, independent of format. The HTML, the PDF and the terminal all show these parts.

Every string is plain text. Symbols are written in Unicode, never as markup. Keys and flags are in backticks.
"""

from collections.abc import Sequence
from typing import Annotated, Literal, TypeVar, cast

from pydantic import Field

from strainfit.core.models import Notice, Result


class _Part(Result):
    """`report` says which report shows this part. A section that is in both takes all of its parts with it."""

    report: Literal["full", "both", "short"] = "full"


class Paragraph(_Part):
    """A `minor` paragraph is set small."""

    kind: Literal["paragraph"] = "paragraph"
    text: str
    minor: bool = False


class Warnings(_Part):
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


class ReportTable(_Part):
    """`spans` groups the columns, as (title, number of columns). The last cell of a short row fills the row."""

    kind: Literal["table"] = "table"
    caption: str
    header: Row
    rows: list[Row]
    note: str = ""
    spans: list[tuple[str, int]] = []


class Facts(_Part):
    """Labels and their values."""

    kind: Literal["facts"] = "facts"
    entries: list[tuple[str, str]]


class Headline(_Part):
    """Numbers that are set large: (title, [(symbol, value)]) for each set of them."""

    kind: Literal["headline"] = "headline"
    sets: list[tuple[str, list[tuple[str, Cell]]]]


class Verbatim(_Part):
    """Text whose lines and indents matter, such as a config or a card."""

    kind: Literal["verbatim"] = "verbatim"
    text: str


class Picture(_Part):
    """A figure that has been written to `file` as PNG and to `vector_file` as SVG, relative to the results folder."""

    kind: Literal["picture"] = "picture"
    file: str
    vector_file: str
    caption: str


class Section(_Part):
    """A `folded` section is closed at first in the HTML, where its `remark` still shows beside the title.

    A section with `one_page` is not split between pages when printed, unless it is longer than a page.
    """

    kind: Literal["section"] = "section"
    title: str
    parts: list["Part"]
    folded: bool = False
    remark: str = ""
    one_page: bool = False
    key: str | None = None


Part = Annotated[
    Paragraph | Warnings | ReportTable | Facts | Headline | Verbatim | Picture | Section, Field(discriminator="kind")
]


_CONTENT_FIELDS = ("entries", "rows", "text", "notices")


def with_content(*parts: Part | None) -> list[Part]:
    """The parts that have something to show: None and empty tables, facts, paragraphs and warnings are left out."""
    return [part for part in parts if part and all(getattr(part, field, True) for field in _CONTENT_FIELDS)]


AnyPart = TypeVar("AnyPart", bound=_Part | None)


def in_both(part: AnyPart) -> AnyPart:
    """The part, marked for the short report as well as the full one."""
    return cast(AnyPart, part.model_copy(update={"report": "both"})) if isinstance(part, _Part) else part


def selected(parts: Sequence[Part], short: bool, inherited: bool = False) -> list[Part]:
    """The parts of the short or of the full report. A section that is left empty is dropped."""
    found: list[Part] = []
    for part in parts:
        is_short = inherited or part.report != "full"
        if not short and part.report == "short":
            continue
        if isinstance(part, Section):
            if inner := selected(part.parts, short, is_short):
                found.append(part.model_copy(update={"parts": inner}))
        elif is_short or not short:
            found.append(part)
    return found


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
