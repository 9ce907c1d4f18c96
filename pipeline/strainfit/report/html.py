"""report.html: one file that needs no network and runs no script."""

import base64
import re
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from PIL import Image

from strainfit.core.output import write_file
from strainfit.report.document import Document
from strainfit.report.outline import FLAG, SCRIPTED, outline

HTML_FILE = "report.html"


def write_html(document: Document, folder: Path) -> Path:
    environment = Environment(
        loader=PackageLoader("strainfit.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["typeset"] = lambda text: _typeset(text, document.as_typed)
    environment.filters["embedded"] = lambda file: _embedded(folder / file)
    page = environment.get_template("report.html").render(outline(document), flag=FLAG)
    write_file(folder / HTML_FILE, page)
    return folder / HTML_FILE


def _typeset(text: str, as_typed: list[str]) -> Markup:
    """Escape the text, and mark up its subscripts, exponents and code."""
    pieces = []
    done = 0
    for match in re.finditer(SCRIPTED, text):
        life, criterion, letter, index, power, code = match.groups()
        if code:
            symbol = (
                escape(match[0]) if any(own in text for own in as_typed) else Markup("<code>{}</code>").format(code)
            )
        elif power:
            symbol = Markup("<sup>{}</sup>").format(power.strip("()"))
        elif life:
            symbol = Markup("{}<sub>{}</sub>").format(life, criterion)
        else:
            symbol = Markup("{}<sub>{}</sub>").format(letter + "'" * index.endswith("'"), index.rstrip("'"))
        pieces += [escape(text[done : match.start()]), symbol]
        done = match.end()
    return Markup().join([*pieces, escape(text[done:])])


def _embedded(path: Path) -> dict[str, str | int]:
    """The attributes of an image that carries its own data."""
    with Image.open(path) as image:
        width, height = image.size
    data = base64.b64encode(path.read_bytes()).decode("ascii")
    return {"width": width, "height": height, "src": f"data:image/png;base64,{data}"}
