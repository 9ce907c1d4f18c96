"""The full and the short PDF report. The content reaches Typst as JSON, so no text is ever read as markup."""

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import typst

from strainfit.core.output import write_file
from strainfit.report.columns import LONGEST_WORD, fit_to_page
from strainfit.report.document import Document
from strainfit.report.glyphs import families, printable, typst_fonts
from strainfit.report.outline import FLAG, SCRIPTED, outline

PDF_FILE, SHORT_PDF_FILE = "report.pdf", "report_short.pdf"

_LETTERS_NOTE = (
    "Some names contain characters for which this computer has no font. Each is printed as its Unicode number, in the "
    "form [U+…]. Install a font that has them, and run the campaign again. "
    "The HTML report and the tables show the original characters."
)


def write_pdf(document: Document, folder: Path, short: bool = False) -> Path:
    original = outline(document, short)
    content = _printable(original)
    text = json.dumps(content, ensure_ascii=False)
    if text.count("[U+") > json.dumps(original).count("[U+"):
        content["declarations"].append({"severity": "note", "label": "Note", "code": "", "message": _LETTERS_NOTE})
    _fit_tables(content["sections"])
    content |= {"flag": FLAG, "scripted": SCRIPTED, "longest_word": LONGEST_WORD, "fonts": families(text)}
    fonts = typst_fonts(text)
    template = files("strainfit.report").joinpath("templates", "report.typ").read_bytes()
    compiler = typst.Compiler(template, root=folder, font_paths=fonts, sys_inputs={"content": json.dumps(content)})
    pages = compiler.compile(format="pdf")
    assert isinstance(pages, bytes)
    path = folder / (SHORT_PDF_FILE if short else PDF_FILE)
    write_file(path, pages)
    return path


def _printable(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _printable(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [_printable(value) for value in node]
    return printable(node) if isinstance(node, str) else node


def _fit_tables(parts: list[dict[str, Any]]) -> None:
    for part in parts:
        if part["kind"] == "table":
            part["pieces"] = fit_to_page({key: part.pop(key) for key in ("spans", "header", "rows", "numeric")})
        elif part["kind"] == "section":
            _fit_tables(part["parts"])
