"""Looking up the catalogue of warnings, for `strainfit explain` and the manual."""

import re
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from strainfit.core import catalogue
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Severity
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import suggestion

# {module.NAME}, with an optional index and format, as in {core.physical_limits.METAL_MODULI_IN_GPA[0]:g}
_THRESHOLD = re.compile(r"\{([a-z_.0-9]+)\.(\w+)(?:\[([\w.]+)\])?(?:\[(\d)\])?(?::([^{}]+))?\}")


class Explanation(Answer):
    """A catalogue entry, with the current values of its thresholds."""

    code: str
    severity: Severity
    other_severities: tuple[Severity, ...]
    meaning: str
    threshold: str
    remedy: str


class Explanations(Answer):
    codes: list[Explanation]


@cache
def topics() -> dict[str, list[WarningType]]:
    """All entries, under the first line of their module's docstring."""
    modules = [import_module(f"{catalogue.__name__}.{found.name}") for found in iter_modules(catalogue.__path__)]
    return {
        (module.__doc__ or module.__name__).splitlines()[0].rstrip("."): sorted(
            (entry for entry in vars(module).values() if isinstance(entry, WarningType)), key=lambda entry: entry.code
        )
        for module in modules
    }


def warning_types() -> dict[str, WarningType]:
    return {entry.code: entry for entries in topics().values() for entry in entries}


def explain(code: str) -> Explanation:
    known = {name.casefold(): entry for name, entry in warning_types().items()}
    entry = known.get(code.strip().casefold().replace("-", "_"))
    if entry is None:
        listing = "Run `strainfit explain` with no code to list all codes."
        raise InputError(
            f'There is no warning code "{code}".', suggestion(code, list(warning_types()), otherwise=listing)
        )
    return Explanation(
        code=entry.code,
        severity=entry.severity,
        other_severities=entry.other_severities,
        meaning=entry.meaning,
        threshold=_THRESHOLD.sub(_threshold_value, entry.trigger),
        remedy=entry.remedy,
    )


def _threshold_value(reference: re.Match[str]) -> str:
    module, name, key, position, style = reference.groups()
    value = getattr(import_module(f"strainfit.{module}"), name)
    for index in filter(None, (key, position)):
        value = value[int(index) if index.isdigit() else index]
    if style == "%":
        return f"{100 * value:g} %"
    return format(value, style or ".10g")
