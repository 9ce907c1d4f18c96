"""Which files belong to one specimen, and which specimens to one group."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from pathlib import Path, PurePath
from statistics import median

from strainfit.campaign.drafting.survey import SurveyedFile
from strainfit.core.wording import natural_order
from strainfit.io.records.cycle_files import CycleFile, is_series
from strainfit.io.records.file_names import without_generic_words, without_roles

# A line and its scatter need three specimens, so a strain rate with fewer does not get its own group.
MIN_GROUP_SIZE = 3
# Headers give measured temperatures. Those within this many °C of the lowest one count as one test condition.
TEMPERATURE_TOLERANCE = 8
_TEMPERATURE = re.compile(r"(?<![^\W_])(?<!\.)((?<![^/ _])-\d{2,3}|\d{2,4}) ?(?:°|deg)? ?C(?![^\W_])")
_RATE = re.compile(r"(?:strain|dehn)[ _-]?rate[ _=-]*(\d+(?:[.,]\d+)?(?:e-\d+)?)(?![.,]?\d)(?! ?%)", re.IGNORECASE)


@dataclass
class DraftSpecimen:
    """A specimen as its files and their paths describe it."""

    name: str
    files: list[SurveyedFile]
    group: str = ""

    def fact(self, key: str) -> float | str | None:
        return next((found.facts[key] for found in self.files if key in found.facts), None)

    @property
    def tensile(self) -> bool:
        return all(found.kind == "tensile" for found in self.files)

    @property
    def temperature(self) -> float | None:
        return self._condition("temperature", _TEMPERATURE, self.files[0].stem.parent)

    @property
    def strain_rate(self) -> float | None:
        return self._condition("strain_rate", _RATE, self.files[0].stem)

    def _condition(self, key: str, pattern: re.Pattern[str], path: PurePath) -> float | None:
        stated = self.fact(key)
        if isinstance(stated, float | int):
            return stated
        in_path = pattern.findall(path.as_posix())
        return float(in_path[-1].replace(",", ".")) if in_path else None


def match_specimens(surveyed: list[SurveyedFile]) -> list[DraftSpecimen]:
    stems = {found.stem for found in surveyed}
    by_key = defaultdict(list)
    for found in _with_cycle_series(surveyed):
        by_key[_key(found, stems)].append(found)
    drafts = [DraftSpecimen(key, files) for key, files in by_key.items()]
    drafts = _paired(drafts, lambda draft: draft.fact("specimen"))
    drafts = _paired(drafts, _folder_of_loops(drafts))
    drafts = _paired(drafts, lambda draft: without_generic_words(Path(draft.name)))
    _assign_names(drafts)
    _assign_groups(drafts)
    return sorted(drafts, key=lambda draft: (natural_order(draft.group), draft.tensile, natural_order(draft.name)))


def _with_cycle_series(surveyed: list[SurveyedFile]) -> list[SurveyedFile]:
    """Only the files of a series keep their `cycle`. They are records, even if a loop looks like a tensile test."""
    by_series: dict[str, list[CycleFile]] = defaultdict(list)
    for cycle in (found.cycle for found in surveyed if found.cycle):
        by_series[cycle.name.series].append(cycle)
    accepted = {series for series, files in by_series.items() if is_series(files)}
    return [
        replace(found, kind="record")
        if found.cycle and found.cycle.name.series in accepted
        else replace(found, cycle=None)
        for found in surveyed
    ]


def _key(found: SurveyedFile, stems: set[PurePath]) -> str:
    if found.cycle:
        return without_roles(PurePath(found.cycle.name.test))
    stem = found.stem
    # MTS numbers the further files of a run: "DAQ (Timed).txt", "DAQ (Timed)1.txt". Any of them may look tensile.
    first = stem.with_name(re.sub(r"(?<=\))\d+$", "", stem.name))
    if first in stems and (first != stem or stem.with_name(f"{stem.name}1") in stems):
        stem = first
    elif found.kind == "tensile":
        return f"{stem.as_posix()}/"  # one file is one test
    return without_roles(stem) or stem.name


def _paired(drafts: list[DraftSpecimen], label_of: Callable[[DraftSpecimen], Hashable]) -> list[DraftSpecimen]:
    """Join a peak log and a record with the same label, unless a second one of either kind also has that label."""
    by_label = defaultdict(list)
    for draft in drafts:
        by_label[None if draft.tensile else label_of(draft)].append(draft)
    joined = by_label.pop(None, [])
    for alike in by_label.values():
        kinds = [kind for draft in alike for kind in {found.kind for found in draft.files}]
        name = min((draft.name for draft in alike), key=lambda name: (not name, len(name)))
        one_test = len(kinds) == len(set(kinds))
        joined += [DraftSpecimen(name, [found for draft in alike for found in draft.files])] if one_test else alike
    return joined


def _folder_of_loops(drafts: list[DraftSpecimen]) -> Callable[[DraftSpecimen], Hashable]:
    """Files such as cycle_30.csv do not name their specimen, so they belong to the only peak log of their folder."""
    nameless = {draft.name for draft in drafts if draft.files[0].cycle and not _names_specimen(draft.files[0])}

    def label_of(draft: DraftSpecimen) -> str | None:
        folder = draft.name if draft.name in nameless else without_roles(draft.files[0].stem.parent)
        return folder if folder in nameless else None

    return label_of


def _names_specimen(found: SurveyedFile) -> bool:
    return _key(found, set()) != without_roles(found.stem.parent)


def _distinguishing_paths(drafts: list[DraftSpecimen]) -> list[Path]:
    """Remove the ending that all fatigue tests share: S1/Test1/data and S2/Test1/data become S1 and S2."""
    paths = [Path(draft.name) for draft in drafts if not draft.tensile]
    cut = 0
    while len(paths) > 1 and len({path.name for path in paths}) == 1 and all(path.parent.name for path in paths):
        paths, cut = [path.parent for path in paths], cut + 1
    return [Path(draft.name).parents[cut - 1] if cut and not draft.tensile else Path(draft.name) for draft in drafts]


def _own_name(path: Path) -> str:
    """A file called "data" is named after its folder."""
    return path.name if without_generic_words(Path(path.name)) else path.parent.name or path.name


def _assign_names(drafts: list[DraftSpecimen]) -> None:
    """Use the first unique one of these: the name in the header, the name of the file, and its path."""
    choices = [
        [cell_text(name) for name in (str(draft.fact("specimen") or ""), _own_name(path), path.as_posix())]
        for draft, path in zip(drafts, _distinguishing_paths(drafts), strict=True)
    ]
    counts = [Counter(name.casefold() for name in level) for level in zip(*choices, strict=True)]
    taken: set[str] = set()
    for number, (draft, names) in enumerate(zip(drafts, choices, strict=True), 1):
        unique = (name for name, count in zip(names, counts, strict=True) if name and count[name.casefold()] == 1)
        draft.name = next(
            (name for name in unique if name.casefold() not in taken), f"{names[1] or 'specimen'} ({number})"
        )
        taken.add(draft.name.casefold())


def cell_text(name: str) -> str:
    """Remove leading symbols, which would make a cell a formula or a row a comment."""
    return re.sub(r"^[\W_]+", "", " ".join(name.split())).rstrip("/")


def _nominal_temperatures(temperatures: list[float]) -> dict[float, int]:
    """Map each measured temperature to the rounded median of its cluster: 22.6 °C and 23.4 °C become 23 °C."""
    clusters: list[list[float]] = []
    for temperature in sorted(temperatures):
        if not clusters or temperature - clusters[-1][0] > TEMPERATURE_TOLERANCE:
            clusters.append([])
        clusters[-1].append(temperature)
    return {temperature: round(median(cluster)) for cluster in clusters for temperature in cluster}


def _assign_groups(drafts: list[DraftSpecimen]) -> None:
    """Group by material and temperature, and also by strain rate if each rate has enough specimens for a fit."""
    materials = {draft.fact("material") for draft in drafts} - {None}
    nominal = _nominal_temperatures([draft.temperature for draft in drafts if draft.temperature is not None])
    for draft in drafts:
        material = draft.fact("material") if len(materials) > 1 else None
        temperature = None if draft.temperature is None else f"{nominal[draft.temperature]}C".replace("-", "minus ")
        draft.group = cell_text(" ".join(str(part) for part in (material, temperature) if part))
    groups = {draft.group for draft in drafts if not draft.tensile}
    for draft in drafts:
        if draft.tensile and len(groups) == 1 and (not draft.group or groups == {""}):
            draft.group = next(iter(groups))
    for group in groups:
        members = [draft for draft in drafts if draft.group == group and not draft.tensile]
        rates = Counter(draft.strain_rate for draft in members)
        if len(rates) > 1 and None not in rates and min(rates.values()) >= MIN_GROUP_SIZE:
            commonest = rates.most_common(1)[0][0]
            for draft in (draft for draft in drafts if draft.group == group):
                draft.group = f"{group} at {commonest if draft.tensile else draft.strain_rate:g} per s".strip()
