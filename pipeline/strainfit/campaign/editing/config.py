"""Setting keys of the config.

Only the characters of the changed entry are replaced, so comments, order, quotes and indentation stay. The parser
gives their positions. The result is parsed again, and is refused unless exactly the wanted keys have changed.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from strainfit.campaign.editing.text import LINE_END, EditableText
from strainfit.core.errors import InputError
from strainfit.io.documents import parse_yaml

KeyPath = tuple[str, ...]

_INDENT = "  "
_PLAIN = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)$)[^\W\d_]([\w .-]*\w)?")


@dataclass(frozen=True)
class Renamed:
    """As the value of a change, this gives the key a new name and keeps its content."""

    name: str


def lookup(content: object, path: Sequence[str]) -> Any:
    """The value of a key in the parsed config, or None. As in validation, letter case is free."""
    for key in path:
        content = content.get(_spelling(content, key)) if isinstance(content, dict) else None
    return content


def edited_config(path: Path, content: bytes, changes: Iterable[tuple[KeyPath, object]]) -> bytes:
    """The file with each key set to its value. None removes a key, and an empty dictionary adds an empty section."""
    source = EditableText.of(path, content)
    is_json = path.suffix.lower() == ".json"
    text = source.text
    expected = json.loads(text) if is_json else parse_yaml(_parsable(text))
    for keys, value in changes:
        expected = _with_value(expected, keys, value)
        text = text if is_json else _YamlText(text, source.line_end).with_value(keys, value)
    if is_json:
        text = (json.dumps(expected, indent=2, ensure_ascii=False) + "\n").replace("\n", source.line_end)
    elif not _holds(text, expected):
        cause = "This change would also alter other keys, because the file uses YAML aliases or an unusual layout."
        raise InputError(cause, "Make the change in a text editor.", path)
    return source.encode(text)


def _holds(text: str, expected: object) -> bool:
    try:
        return _comparable(parse_yaml(_parsable(text))) == _comparable(expected)
    except InputError:
        return False


def _comparable(content: object) -> object:
    """An empty section is the same as a key without a value."""
    if isinstance(content, dict):
        return {str(key): _comparable(value) for key, value in content.items()} or None
    return content


def _parsable(text: str) -> str:
    """The text as the reader of configs sees it, with every character at its own position."""
    return re.sub("[\ud800-\udfff]", "_", text).replace("\N{NO-BREAK SPACE}", " ")


def _same_key(typed: object, key: str) -> bool:
    return str(typed).strip().casefold() == key.casefold()


def _spelling(section: Mapping[Any, Any], key: str) -> Any:
    return next((typed for typed in section if _same_key(typed, key)), key)


def _with_value(content: object, path: KeyPath, value: object) -> object:
    section = dict(content) if isinstance(content, dict) else {}
    key = _spelling(section, path[0])
    if key not in section and (value is None or isinstance(value, Renamed)):
        return content
    if len(path) > 1:
        return section | {key: _with_value(section.get(key), path[1:], value)}
    if isinstance(value, Renamed):
        return {value.name if name == key else name: entry for name, entry in section.items()}
    return {name: entry for name, entry in (section | {key: value}).items() if name != key or value is not None}


def _flow(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    return value if isinstance(value, str) and _PLAIN.fullmatch(value) else json.dumps(value, ensure_ascii=False)


def _nested(path: KeyPath, value: object) -> object:
    return {path[0]: _nested(path[1:], value)} if path else value


def _block_lines(path: KeyPath, value: object, indent: str) -> list[str]:
    lines = [f"{indent}{_INDENT * depth}{_flow(key)}:" for depth, key in enumerate(path)]
    return lines if value == {} else [*lines[:-1], f"{lines[-1]} {_flow(value)}"]


def _end(node: yaml.Node) -> int:
    """Where a node's own text ends. The parser lets a block end after the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        return _end(node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1])
    return node.end_mark.index


@dataclass(frozen=True)
class _YamlText:
    text: str
    line_end: str

    def with_value(self, path: KeyPath, value: object) -> str:
        root = yaml.compose(_parsable(self.text), yaml.SafeLoader)
        if isinstance(root, yaml.MappingNode):
            return self._in_section(root, path, value)
        return self.text if value is None else self._with_lines(len(self.text), _block_lines(path, value, ""))

    def _in_section(self, section: yaml.MappingNode, path: KeyPath, value: object) -> str:
        needs_key = value is None or isinstance(value, Renamed)
        place = next((at for at, (key, _) in enumerate(section.value) if _same_key(key.value, path[0])), None)
        if place is None:
            return self.text if needs_key else self._with_entry(section, path, value)
        (key, node), rest = section.value[place], path[1:]
        if rest and isinstance(node, yaml.MappingNode):
            return self._in_section(node, rest, value)
        if rest and needs_key:
            return self.text
        if isinstance(value, Renamed):
            return self._replaced(key.start_mark.index, key.end_mark.index, _flow(value.name))
        if value is None:
            return self._without_entry(section, place)
        if rest and node.value == "" and not section.flow_style:
            return self._with_lines(_end(node), _block_lines(rest, value, " " * key.start_mark.column + _INDENT))
        if node.value == "" or (isinstance(node, yaml.CollectionNode) and not node.flow_style):
            return self._replaced(key.end_mark.index, _end(node), f": {_flow(_nested(rest, value))}")
        return self._replaced(node.start_mark.index, self._trimmed(_end(node)), _flow(_nested(rest, value)))

    def _with_entry(self, section: yaml.MappingNode, path: KeyPath, value: object) -> str:
        if not section.flow_style:
            indent = " " * section.value[0][0].start_mark.column
            # A new section goes to the end of the file, where it cannot come between a section and its comments.
            position = self._trimmed(_end(section)) if indent or len(path) == 1 else len(self.text)
            return self._with_lines(position, _block_lines(path, value, indent))
        end = _end(section.value[-1][1]) if section.value else section.start_mark.index + 1
        return self._replaced(end, end, ", " * bool(section.value) + _flow(_nested(path, value))[1:-1])

    def _without_entry(self, section: yaml.MappingNode, place: int) -> str:
        key, node = section.value[place]
        start, end = key.start_mark.index, self._trimmed(_end(node))
        if section.flow_style:
            if comma := re.match(r"\s*, *", self.text[end:]):
                return self._replaced(start, end + comma.end(), "")
            return self._replaced(len(self.text[:start].rstrip(" ").removesuffix(",")), end, "")
        if spaces := re.match(r" *(?=#)", self.text[end:]):  # the comment stays on its line
            return self._replaced(start, end + spaces.end(), "")
        return self._replaced(start - key.start_mark.column, self._next_line(end), "")

    def _with_lines(self, position: int, lines: list[str]) -> str:
        """The lines go below the line that contains `position`."""
        start = self._next_line(position)
        opening = "" if self.text[:start].endswith(("\n", "\r")) or not start else self.line_end
        return self._replaced(start, start, opening + "".join(line + self.line_end for line in lines))

    def _trimmed(self, end: int) -> int:
        """A block of text includes its last line end."""
        return len(self.text[:end].rstrip("\r\n"))

    def _next_line(self, position: int) -> int:
        return found.end() if (found := LINE_END.search(self.text, position)) else len(self.text)

    def _replaced(self, start: int, end: int, text: str) -> str:
        return self.text[:start] + text + self.text[end:]
