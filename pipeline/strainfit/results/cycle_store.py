"""Storing a reduced specimen as plain arrays. Unlike a pickle, such a file cannot run code when it is opened."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.core.output import atomic
from strainfit.reduction.model import ReducedSpecimen, Reduction, StableLoopSettings
from strainfit.reduction.table import CycleTable, Loop


def write_cycle_store(reduced: ReducedSpecimen, path: Path) -> None:
    arrays: dict[str, Any] = {"summary": reduced.summary.model_dump_json(), "ratio_trend": reduced.ratio_trend}
    parts = {"table": reduced.table, "history": reduced.history, "settings": reduced.stable_loop_settings}
    parts |= {"excerpt": reduced.excerpt} | {f"loop{index}": loop for index, loop in enumerate(reduced.loops)}
    for prefix, part in parts.items():
        if part is not None:
            arrays |= {f"{prefix}.{field.name}": getattr(part, field.name) for field in fields(part)}
    if loops := reduced.further_loops:
        # Hundreds of separate arrays would be slow to open, and single precision is enough for viewing.
        arrays["further.cycles"] = np.array([loop.cycle for loop in loops])
        arrays["further.ends"] = np.cumsum([len(loop.stress) for loop in loops])
        arrays["further.samples"] = np.hstack([(loop.strain, loop.stress) for loop in loops], dtype=np.float32)
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, allow_pickle=False, **{name: value for name, value in arrays.items() if value is not None})


def read_cycle_store(path: Path) -> ReducedSpecimen:
    parts: dict[str, dict[str, Any]] = {}
    with np.load(path, allow_pickle=False) as stored:
        for name, array in stored.items():
            prefix, _, field = name.rpartition(".")
            parts.setdefault(prefix, {})[field] = array.item() if array.ndim == 0 else array
    return ReducedSpecimen(
        summary=Reduction.model_validate_json(parts[""]["summary"]),
        table=CycleTable(**parts["table"]),
        loops=[Loop(**part) for prefix, part in parts.items() if prefix.startswith("loop")],
        ratio_trend=parts[""].get("ratio_trend"),
        history=Loop(**parts["history"]) if "history" in parts else None,
        excerpt=Loop(**parts["excerpt"]) if "excerpt" in parts else None,
        stable_loop_settings=StableLoopSettings(**parts.get("settings", {})),
        further_loops=_split_loops(**parts["further"]) if "further" in parts else [],
    )


def _split_loops(cycles: IntArray, ends: IntArray, samples: FloatArray) -> list[Loop]:
    return [Loop(int(cycle), *part) for cycle, part in zip(cycles, np.hsplit(samples, ends[:-1]), strict=True)]
