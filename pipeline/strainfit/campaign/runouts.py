"""The many ways in which a table says that a specimen did not fail: a flag, a word or ">"."""

import re

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.errors import InputError
from strainfit.tabular.headings import Column
from strainfit.tabular.table import Table

YES = frozenset({"1", "1.0", "1,0", "yes", "y", "true", "t", "x", "*", "✓", "ja", "j", "wahr"})
NO = frozenset({"0", "0.0", "0,0", "no", "n", "false", "nein", "falsch"})
BLANK = frozenset({"", "-", "–", "—"})

_RUNOUT = (
    r"\brun[ _-]?outs?\b|\b(?:right[ -])?censored\b|\bsuspen(?:ded|sion)\b|\bunbroken\b|\bsurvived\b"
    r"|\b(?:no|not|did not|didn't) (?:fail(?:ure|ed)?|fractured?|br[oe]a?ke?n?)\b"
    r"|\bdurchl[aä]e?ufer\b|\b(?:kein|ohne) bruch\b|\bungebrochen\b"
)
_RUNOUT_MARK = re.compile(rf"{_RUNOUT}|\br/?o\b|\bdl\b|\bdnf\b|\bstopped\b|^[>≥]=?|[+→]$")
_RUNOUT_WORD = re.compile(rf"(?<!not a )(?<!not )(?<!no )(?<!kein )(?:{_RUNOUT})")
_FAILURE_WORD = re.compile(
    r"fail(?:ed|ure)?|fractured?|broken?|break|crack(?:ed)?|rupture|(?:ge)?br[uo]ch(?:en)?|anriss"
)


def lives(table: Table, column: Column) -> tuple[FloatArray, BoolArray]:
    """The numbers of a column of lives, and which of them are marked as lower bounds."""
    values, marked = [], []
    for line, text in zip(table.lines, table.texts(column), strict=True):
        bare, marks = _RUNOUT_MARK.subn("", text.casefold().strip())
        bare = bare.strip(" ()[]") if marks else bare
        number = np.nan if bare in BLANK else table.number(bare)
        if number is None:
            mend = 'Write a number, and mark a runout as ">1000000" or in a column "runout".'
            raise InputError(f'"{text}" is no life.', mend, table.path, f'line {line}, column "{column.heading}"')
        values.append(number)
        marked.append(marks > 0)
    return np.array(values, dtype=float), np.array(marked, dtype=bool)


def flags(table: Table, column: Column, kind: str) -> BoolArray:
    """Which rows are runouts, by a column whose yes means `runout` or `failed`, or one that names the `outcome`."""
    texts = table.texts(column)
    said = [_says_runout(text.casefold().strip(), kind) for text in texts]
    # A column that marks only one outcome leaves the other blank.
    marked = set(said) - {None}
    blank = False if kind == "runout" or marked <= {True} else True if marked == {False} and kind == "failed" else None
    for line, text, runout in zip(table.lines, texts, said, strict=True):
        if runout is None and (text.strip() not in BLANK or blank is None):
            place = f'line {line}, column "{column.heading}"'
            mend = 'Write "failed" or "runout", or head the column "runout" and write 1 for a runout and 0 otherwise.'
            raise InputError(f'"{text}" does not say whether the specimen failed.', mend, table.path, place)
    return np.array([blank if runout is None else runout for runout in said], dtype=bool)


def remarks(table: Table, column: Column) -> BoolArray:
    """Which rows a column of free text calls runouts."""
    return np.array([_RUNOUT_WORD.search(text.casefold()) is not None for text in table.texts(column)], dtype=bool)


def _says_runout(text: str, kind: str) -> bool | None:
    if _RUNOUT_MARK.search(text) or (kind != "failed" and text in ("r", "s")):
        return True
    if _FAILURE_WORD.match(text) or (kind != "failed" and text == "f"):
        return False
    if kind != "outcome" and text in YES | NO:
        return (text in YES) == (kind == "runout")
    return None
