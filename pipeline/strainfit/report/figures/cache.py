"""Keeping each figure's file under a hash of what it shows, so that an unchanged figure is not drawn again."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import Path
from types import FunctionType

import numpy as np
from pydantic import BaseModel

from strainfit.core.output import write_file


@dataclass
class FigureCache:
    """`code` is a hash of the code that draws. With several `parts`, this cache takes only every so many figures."""

    folder: Path
    code: str
    part: int = 1
    parts: int = 1
    used: set[str] = field(default_factory=set)
    _asked: int = 0

    def takes_next(self) -> bool:
        self._asked += 1
        return self._asked % self.parts == self.part % self.parts

    def file(self, shown: object, draw: Callable[[], bytes]) -> bytes:
        """The content of the figure's file. `shown` must hold everything that `draw` depends on, except the code."""
        key = hashlib.sha256(self.code.encode())
        for piece in _pieces(shown):
            key.update(len(piece).to_bytes(8) + piece)
        path = self.folder / key.hexdigest()[:24]
        self.used.add(path.name)
        if path.exists():
            return path.read_bytes()
        content = draw()
        write_file(path, content)
        return content

    def remove_unused(self) -> None:
        for path in self.folder.glob("*"):
            if path.name not in self.used:
                path.unlink(missing_ok=True)


def _pieces(value: object) -> Iterator[bytes]:
    """The whole content of a value. One whose content cannot be seen is refused, since its figure could be stale."""
    yield type(value).__qualname__.encode()
    if value is None or isinstance(value, str | int | float | np.generic):
        yield repr(value).encode(errors="backslashreplace")
    elif isinstance(value, BaseModel):
        yield value.model_dump_json().encode()
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif is_dataclass(value):
        yield from _pieces([getattr(value, each.name) for each in fields(value)])
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, list | tuple):
        yield str(len(value)).encode()
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, FunctionType) and "<" not in value.__qualname__:  # neither a lambda nor a closure
        yield f"{value.__module__}.{value.__qualname__}".encode()
    else:
        raise TypeError(f"A figure is drawn by a function of a module, from plain data, and not from {value!r}.")
