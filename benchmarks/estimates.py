"""Score the estimates from tensile data on published metals, and compare the result with the bands that ship.

python -m benchmarks.estimates            needs STRAINFIT_REFERENCE_DATA
python -m benchmarks.estimates --write    after adding or changing an estimate
"""

import json
import os
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from strainfit.calibration.estimates.bands import LIVES, SCORES_FILE, STEEL_CLASSES, amplitudes, strength_class
from strainfit.calibration.estimates.methods import METHODS, NotApplicableError
from strainfit.core.output import write_file
from strainfit.core.statistics import TAILS
from strainfit.laws.strain_life import StrainLife
from strainfit.model.material import Material

QUANTILES = (TAILS[0], 0.5, TAILS[1])
FOLDS = 10


def clean_metals(path):
    """The steels that can be scored, and how many rows each rule removed."""
    raw = pd.read_csv(path, dtype=str, encoding="utf-8")
    metals = raw[["E", "YS", "TS", "EL", "RA", "sf", "b", "ef", "c"]].apply(pd.to_numeric, errors="coerce")
    counts = {"rows": len(metals)}

    def keep(rule, kept):
        counts[rule] = int((~kept).sum())
        return metals[kept]

    metals = keep("incomplete", metals[["E", "TS", "sf", "b", "ef", "c"]].notna().all(axis=1))
    metals = keep(
        "shifted or mistyped",
        (metals.sf / metals.TS).between(0.5, 6)
        & metals.b.between(-0.3, -0.02)
        & metals.c.between(-1.5, -0.2)
        & (metals.ef > 0)
        & ~(metals.YS > 1.02 * metals.TS)
        & ~(metals.EL > 100),
    )
    # Cast irons have the material numbers 0.xxxx, or a low modulus, as steels have when they are hot.
    cast_iron = raw.Material[metals.index].str.match(r"0\.\d{4}", na=False)
    metals = keep("cast iron, or modulus under 170 GPa", (metals.E >= 170) & ~cast_iron)
    # A reduction of area under 1 is a fraction or a stray value, as is one far below the elongation.
    metals = metals.assign(RA=metals.RA.mask((metals.RA < 1) | (metals.RA < metals.EL / 2)))
    metals = metals.sort_values("RA", key=pd.isna, kind="stable")
    metals = keep("duplicate", ~_repeats_an_earlier_row(metals))
    return metals, counts | {"kept": len(metals), "kept with a reduction of area": int(metals.RA.notna().sum())}


def _repeats_an_earlier_row(metals):
    """Compilations copy one another under other names, and round or refit the constants."""

    def alike(values, tolerance):
        return np.abs(np.subtract.outer(values.to_numpy(), values.to_numpy())) <= tolerance

    same = alike(np.log(metals.TS), 0.01) & alike(np.log(metals.sf), 0.03) & alike(metals.c, 0.02)
    return np.tril(same, -1).any(axis=1)


def life_ratios(name, metals):
    """Each metal's published life / estimated life, at the strains where the estimate gives LIVES."""
    ratios = {}
    for metal in metals.itertuples():
        reduction = None if np.isnan(metal.RA) else metal.RA / 100
        material = Material(
            family="steel",
            modulus=1000 * metal.E,
            tensile_strength=metal.TS,
            reduction_of_area=reduction,
            yield_strength=metal.YS if metal.YS > 0 else None,
        )
        try:
            constants = METHODS[name].formula(material)
        except NotApplicableError:
            continue
        strains = amplitudes(constants, material.modulus)
        if "b" in constants:
            published = StrainLife(material.modulus, metal.sf, metal.b, metal.ef, metal.c).cycles(strains)
        else:
            published = (strains / metal.ef) ** (1 / metal.c) / 2
        ratios[metal.Index] = published / np.array(LIVES)
    return pd.DataFrame.from_dict(ratios, orient="index")


def band(ratios):
    """The rank (n + 1)·p leaves a fraction p of new metals outside the band. The usual quantile leaves more."""
    return np.exp(np.quantile(np.log(ratios.to_numpy()), QUANTILES, axis=0, method="weibull"))


def classes(metals):
    return {"all": metals} | dict(list(metals.groupby(metals.TS.map(strength_class))))


def score(ratios):
    rounded = [[float(f"{factor:.3g}") for factor in row] for row in band(ratios)]
    return {"metals": len(ratios), **dict(zip(("low", "median", "high"), rounded, strict=True))}


def scores(metals):
    """For each estimate from tensile data, and each class of steels to which it applies."""
    return {
        name: {
            label: score(ratios) for label, some in classes(metals).items() if len(ratios := life_ratios(name, some))
        }
        for name, method in METHODS.items()
        if not method.uses_tests
    }


def held_out(ratios):
    """Whether each metal lies in the band of the other folds."""
    folds = np.random.default_rng(0).permutation(len(ratios)) % FOLDS
    inside = []
    for fold in range(FOLDS):
        low, _, high = band(ratios[folds != fold])
        inside.append((ratios[folds == fold] >= low) & (ratios[folds == fold] <= high))
    return pd.concat(inside)


def main():
    metals, counts = clean_metals(Path(os.environ["STRAINFIT_REFERENCE_DATA"]) / "tables" / "metals_constants.csv")
    print("; ".join(f"{rule}: {count}" for rule, count in counts.items()))
    table = scores(metals)
    if "--write" in sys.argv:
        text = re.sub(r"\[[^]]*]", lambda row: json.dumps(json.loads(row[0])), json.dumps(table, indent=2))
        write_file(SCORES_FILE, f"{text}\n")
    for name, entries in table.items():
        print(f"\n{name}: published life / estimated life at", ", ".join(map(str, LIVES)), "cycles")
        for label, entry in entries.items():
            inside = held_out(life_ratios(name, classes(metals)[label])).to_numpy().mean()
            bands = ", ".join(f"{low:g} to {high:g}" for low, high in zip(entry["low"], entry["high"], strict=True))
            steels = f"{entry['metals']} steels {STEEL_CLASSES[label]}"
            print(f"  {steels}: {bands}; held out, {inside:.1%} lie inside (target 95 %)")
    shipped = json.loads(SCORES_FILE.read_text(encoding="utf-8")) == table
    print(f"\nThe shipped bands {'equal' if shipped else 'DIFFER FROM'} this scoring.")
    return 0 if shipped else 1


if __name__ == "__main__":
    sys.exit(main())
