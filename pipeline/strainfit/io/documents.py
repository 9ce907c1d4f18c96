"""Reading a YAML or JSON file, such as a config or a material card."""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats import limits
from strainfit.io.formats.registry import errors_in
from strainfit.io.formats.text import read_text

_TAG = "tag:yaml.org,2002:"
_SYNTAX_REMEDY = "Check the indentation, commas, quotes and brackets on this line and the line above."
# A long text counts as several values, so that aliases of it cannot fill the memory.
_CHARACTERS_PER_VALUE = 100


class _Loader(yaml.SafeLoader):
    """Reads 2e5 as a number, and leaves 007, 1:30, NO and 2024-01-02 as the text that was typed."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = 0
        self._values = 0
        self._sizes: dict[int, int] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Count an alias as all the values that it refers to, so that the limit applies before aliases are expanded."""
        place = f"line {self.peek_event().start_mark.line + 1}"
        is_alias = self.check_event(yaml.AliasEvent)
        before = self._values
        self._depth += 1
        if self._depth > limits.DOCUMENT_DEPTH:
            raise _too_deep(place)
        node = super().compose_node(parent, index)
        self._depth -= 1
        if not is_alias:
            self._values += 1 + (len(node.value) // _CHARACTERS_PER_VALUE if isinstance(node, yaml.ScalarNode) else 0)
            self._sizes[id(node)] = self._values - before
            _refuse_repeated_keys(node)
        elif id(node) in self._sizes:
            self._values += self._sizes[id(node)]
        else:
            raise InputError("An alias is inside the block that it refers to.", "Remove the alias.", place=place)
        if self._values > limits.DOCUMENT_VALUES:
            cause = f"With its aliases expanded, the file exceeds the limit of {limits.DOCUMENT_VALUES} values."
            raise InputError(cause, "Check that it is the right file.", place=place)
        return node


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]{0,30})",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(_TAG + _tag, re.compile(rf"(?:{_pattern})\Z"), None)


def _too_deep(place: str | None = None) -> InputError:
    cause = f"Lists and mappings are nested deeper than the limit of {limits.DOCUMENT_DEPTH}."
    return InputError(cause, "Check the brackets.", place=place)


def _repeated(key: str, place: str | None) -> InputError:
    return InputError(f'The key "{key}" is given twice.', "Keep one of the two.", place=place)


def _refuse_repeated_keys(node: yaml.Node | None) -> None:
    if not isinstance(node, yaml.MappingNode):
        return
    seen = set()
    for key, _ in node.value:
        if isinstance(key, yaml.ScalarNode) and key.value != "<<":
            if key.value in seen:
                raise _repeated(key.value, f"line {key.start_mark.line + 1}")
            seen.add(key.value)


def parse_yaml(text: str) -> object:
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = f"line {mark.line + 1}" if mark else None
        at = mark.index if mark and isinstance(error, yaml.scanner.ScannerError) else None
        if at is not None and text.startswith("\t", at):
            raise InputError("YAML does not allow a tab here.", "Use spaces.", place=place) from None
        after_backslash = at is not None and "\\" in text[:at][-2:]
        remedy = "Write a Windows path with / or in single quotes." if after_backslash else _SYNTAX_REMEDY
        raise InputError(f"This is not valid YAML: {error.problem}.", remedy, place=place) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError("The line contains a control character.", "Remove it.", place=f"line {line}") from None
    except InputError:
        raise
    except (ValueError, LookupError, AttributeError, TypeError, OverflowError):
        cause = "A value does not match its !!tag, or has an invalid escape sequence."
        raise InputError(cause, "Remove the tag or the backslash.") from None


def _parse_json(text: str) -> object:
    def mapping(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found: dict[str, object] = {}
        for key, value in pairs:
            if key in found:
                raise _repeated(key, None)
            found[key] = value
        return found

    try:
        return json.loads(text, object_pairs_hook=mapping)
    except json.JSONDecodeError as error:
        cause = f"This is not valid JSON: {error.msg}."
        raise InputError(cause, _SYNTAX_REMEDY, place=f"line {error.lineno}") from None
    except RecursionError:
        raise _too_deep() from None
    except InputError:
        raise
    except ValueError:
        raise InputError("A number has thousands of digits.", "Shorten it.") from None


def read_document(path: Path | str) -> tuple[object, list[Notice]]:
    """The content of a YAML or JSON file, as plain lists, mappings, text and numbers."""
    path = Path(path)
    text, notices = read_text(path)
    # Text copied from a web page is indented with no-break spaces.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    with errors_in(path):
        return (_parse_json if path.suffix.lower() == ".json" else parse_yaml)(text), notices
