"""Results that are kept for as long as there is room, under a key that describes all of their inputs."""

import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

Kept = TypeVar("Kept")


class Memo(Generic[Kept]):
    """When the sizes of the entries exceed `capacity`, those that were not used for longest are dropped."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._entries: OrderedDict[str, tuple[Kept, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: str, compute: Callable[[], Kept], size: int = 1) -> Kept:
        with self._lock:
            if key not in self._entries:
                self._entries[key] = compute(), size
                while len(self._entries) > 1 and sum(size for _, size in self._entries.values()) > self._capacity:
                    self._entries.popitem(last=False)
            self._entries.move_to_end(key)
            return self._entries[key][0]
