"""Helpers for the formats with typed cells: workbooks, Parquet and TDMS."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real

from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle, decimal_mark_of
from strainfit.io.formats.dialect import clean
from strainfit.io.formats.rows import Row


def as_text(value: object, style: NumberStyle) -> str:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, float):
        return "" if math.isnan(value) else style.write(float(value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Real) and not isinstance(value, Integral):
        return as_text(float(value), style)
    return "" if value is None else clean(str(value))


def typed_style(content: Iterable[Iterable[object]], decimal: str | None = None) -> NumberStyle:
    """Numeric cells are written with the decimal mark of the numbers stored as text, so that one style reads both."""
    texts = (value for values in content for value in values if isinstance(value, str))
    return NumberStyle(decimal or decimal_mark_of(texts), usual=".", typed=True)


def typed_rows(content: Iterable[Iterable[object]], first_line: int, style: NumberStyle) -> Iterator[Row]:
    for line, values in enumerate(content, first_line):
        yield Row(line, [as_text(value, style) for value in values])


@contextmanager
def decoding(kind: str) -> Iterator[None]:
    """Turn any failure of a format's library into an InputError. A Rust panic, for one, is not an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:
        detail = " ".join(str(error).split())[:120] or type(error).__name__
        cause = f"The {kind} cannot be read ({detail}). It may be damaged, password-protected or in another format."
        raise InputError(cause, "Copy or export it again, or save it as CSV.") from None
