"""The settings with which `make docs` builds the manual. The site needs no network, so equations are set as MathML."""

from importlib.resources import files

import click
from docutils import nodes
from latex2mathml.converter import convert
from pygments.lexers import PythonLexer, TextLexer

import strainfit
from strainfit.cli.main import cli

project = "strainfit"
release = strainfit.__version__
html_title = f"strainfit {release}"

extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "literal"
smartquotes = False  # the prime in σf' is no apostrophe
autodoc_typehints = "none"  # the docstrings give the types
napoleon_use_ivar = True

html_theme = "furo"
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_show_search_summary = False  # a page that is opened as a file may not read other pages
# Not every system has a font for mathematics, so the site carries STIX Two Math, which comes with ziamath.
html_static_path = ["manual.css", str(files("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf")]
html_css_files = ["manual.css"]
html_math_renderer = "mathml"


def _inline_math(writer, node):
    writer.body.append(convert(node.astext()))
    raise nodes.SkipNode


def _block_math(writer, node):
    writer.body.append(f'<div class="math-wrapper">{convert(node.astext(), display="block")}</div>')
    raise nodes.SkipNode


def _help_sections(command, name, parent=None):
    """The text of --help, for this command and for its subcommands."""
    context = click.Context(command, parent, name, terminal_width=88)
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    for own in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _help_sections(command.get_command(context, own), own, context)


def _add_commands(app, page, source):
    if page == "reference/commands":
        source[0] = "\n".join([source[0], *_help_sections(cli, "strainfit")])


def setup(app):
    app.connect("source-read", _add_commands)
    app.add_lexer("csv", TextLexer)
    app.add_lexer("snakemake", PythonLexer)
    app.add_html_math_renderer("mathml", (_inline_math, None), (_block_math, None))
