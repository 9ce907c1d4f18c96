"""The library's messages, worded for a user who has the pages at hand and no terminal."""

import re
from pathlib import Path

from markupsafe import Markup, escape

# The remedies of io/records/messages.py.
_READING_REMEDY = re.compile(r"set `reading: \{(\w+): ([^`]*)\}` in config\.yaml, or use `[^`]*`")
_SETTING = re.compile(r'(\w+): (".*?")(?=[,}])')


def readable(message: str, folder: Path) -> str:
    """Paths become relative to the campaign's `folder`, and a reading setting points to the page that has it."""
    return _READING_REMEDY.sub(_in_the_preview, re.sub(rf"{re.escape(str(folder))}[/\\]", "", message))


def with_code(message: str) -> Markup:
    """Messages put keys and flags in backticks."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(message))))


def _in_the_preview(remedy: re.Match[str]) -> str:
    kind, values = remedy.groups()
    settings = [f"the {key.replace('_', ' ')} {kind[:-1]} to {value}" for key, value in _SETTING.findall(values)]
    return f"set {' and '.join(settings) or f'{kind} to {values}'} in the preview of the files"
