"""The ways in which a table says that a specimen did not fail: a flag, a word, a footnote or ">"."""

import re
import unicodedata

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.io.formats.cells import is_missing
from strainfit.io.headings.parsing import Column
from strainfit.io.tables.counts import Warn, read_counts
from strainfit.io.tables.table import Table

_YES = "1 1.0 1,0 yes y true t x * ✓ ja j wahr oui vrai sí sì si verdadero vero 是 有 あり はい ○ 〇"
_NO = "0 0.0 0,0 no n false nein falsch non faux falso 否 无 無 なし いいえ"
YES, NO = frozenset(_YES.split()), frozenset(_NO.split())

_RUNOUT = (
    r"\brun[ _-]?outs?\b|\b(?:right[ -])?censored\b|\bsuspen(?:ded|sion)\b|\bunbroken\b|\bunfailed\b|\bsurvived\b"
    r"|\b(?:no|not|did not|didn't) (?:fail(?:ure|ed)?|fractured?|br[oe]a?ke?n?)\b(?! (?:in|at|within) (?:the )?gau?ge)"
    r"|\bdurchl[aä]e?ufer\b|\b(?:kein|ohne) bruch\b|\bungebrochen\b"
    r"|\b(?:non|pas|sans)(?: de)?[ -](?:rompue?|rupture|cassée?)\b|\b(?:no|sin) (?:rot[ao]|rotura|fall[aoó]|rompió)\b"
    r"|\b(?:non|nessuna|senza) (?:rott[ao]|rottura)\b|\b(?:censurée?|censurad[ao]|superviviente|sopravvissut[ao])\b"
    r"|[未不非没](?:发生)?(?:断裂?|斷裂?|失效|破[坏壞断損壊])|越出|溢出|破断(?:せず|なし|無し)|打ち?切り?|ランアウト"
)
# These mean a runout beside a life or alone in a cell. Within a sentence they could mean anything.
_SHORTHAND = (
    r"\br[/.]?o\b\.?|\bdl\b|\bdnf\b|\b(?:test )?(?:stopped|discontinued)\b|\bno crack\b|\bkein anriss\b"
    r"|\b(?:essai |ensayo |prueba |prova )?(?:arrêtée?|interrompue?|interrumpid[ao]|detenid[ao]|interrott[ao])\b"
    r"|(?:试验|試験)?(?:中止|停止|停机)"
    r"|^[>≥]=?|(?:[+→]|-+>)$"
)
_NEGATION = r"\b(?:not a|not|no|non|kein)[ -]"
_RUNOUT_MARK = re.compile(f"{_RUNOUT}|{_SHORTHAND}")
_RUNOUT_WORD = re.compile(_RUNOUT)
_NO_RUNOUT = re.compile(rf"{_NEGATION}(?:{_RUNOUT})|\buncensored\b")
_FAILURE_WORD = re.compile(
    r"fail(?:ed|ure)?|fractured?|broken?|break|crack(?:ed)?|rupture|(?:ge)?br[uo]ch(?:en)?|anriss|valid$"
    r"|rompu|cassé|rot[ao]\b|rotura|fall[aoó]|fractura|rott[aou]|断|斷|失效|破[坏壞断損壊]"
)
_COUNTED = re.compile(r"(?<=\d) ?(?:cycles|zyklen|ciclos|cicli|周?次|回)$")
_FOOTNOTE_MARK = re.compile(r"(.*\d) ?(\*+|†|‡)")


def read_lives(table: Table, column: Column, warn: Warn) -> tuple[FloatArray, BoolArray]:
    """The numbers of a column of lives, and which of them are marked as lower bounds."""
    cells, marked = [], []
    for line, text in zip(table.lines, table.texts(column), strict=True):
        bare, marks = _RUNOUT_MARK.subn("", text.casefold())
        bare = _COUNTED.sub("", bare.strip(" ()[]") if marks else bare)
        starred = _FOOTNOTE_MARK.fullmatch(bare)
        if starred and (footnote := table.footnote(starred[2])):
            bare, marks = starred[1], marks + _calls_runout(footnote)
            if not marks:
                message = f'has the footnote "{footnote}" on line {line}. The test is counted as a failure.'
                warn(codes.LIFE_WITH_FOOTNOTE, f"{message} If it was not one, mark it as a runout or remove it.")
        cells.append(bare)
        marked.append(marks > 0)
    return read_counts(table, column, cells, warn), np.array(marked, dtype=bool)


def read_flags(table: Table, column: Column, kind: str) -> BoolArray:
    """Which rows are runouts, by a column whose yes means `runout` or `failed`, or one that names the `outcome`."""
    texts = table.texts(column)
    said = [_says_runout(_folded(text), kind) for text in texts]
    if kind == "failed" and {_folded(text) for text in texts} == {"t", "f"}:
        said = [_folded(text) == "f" for text in texts]
    elif kind != "outcome" and {_folded(text) for text in texts} in ({"o", "n"}, {"s", "n"}):  # oui or sí, and no
        said = [(_folded(text) == "n") == (kind == "failed") for text in texts]
    # A column that marks only one outcome leaves the other blank.
    marked = set(said) - {None}
    blank = False if kind == "runout" or marked <= {True} else True if marked == {False} and kind == "failed" else None
    for row, (text, runout) in enumerate(zip(texts, said, strict=True)):
        if runout is None and (not is_missing(text) or text == "?" or blank is None):
            remedy = 'Write "failed" or "runout", or name the column "runout" and write 1 for a runout and 0 otherwise.'
            cause = f'"{text}" does not say whether the specimen failed.'
            raise table.error(cause, remedy, column, row)
    return np.array([blank if runout is None else runout for runout in said], dtype=bool)


def read_remarks(table: Table, column: Column) -> tuple[BoolArray, bool]:
    """Which rows a column of free text calls runouts, and whether each of those remarks says nothing else."""
    texts = table.texts(column)
    marked = np.array([_calls_runout(text) for text in texts], dtype=bool)
    return marked, all(_RUNOUT_WORD.fullmatch(_folded(texts[row])) for row in np.flatnonzero(marked))


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _calls_runout(remark: str) -> bool:
    text = _NO_RUNOUT.sub("", _folded(remark))
    return bool(_RUNOUT_WORD.search(text) or (text != "+" and _RUNOUT_MARK.fullmatch(text.lstrip("*†‡ "))))


def _says_runout(text: str, kind: str) -> bool | None:
    if _NO_RUNOUT.search(text):
        return False
    if _RUNOUT_MARK.search(text) or (kind != "failed" and text in ("r", "s")):
        return True
    if _FAILURE_WORD.match(text) or (kind != "failed" and text == "f"):
        return False
    if kind != "outcome" and text in YES | NO:
        return (text in YES) == (kind == "runout")
    return None
