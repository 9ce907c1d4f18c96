"""A small simulated test, and the containers in which laboratories store one."""

import zipfile

import numpy as np
import pandas as pd

CYCLES = (1, 2, 30, 60, 100)


def loop(cycle, amplitude=0.006):
    """A Masing loop with E = 200 GPa, K' = 1100 MPa and n' = 0.16, from the valley and back to it."""
    stress = np.linspace(0, 1200, 2000)
    strains = np.linspace(0, 2 * amplitude, 20, endpoint=False)
    rise = np.interp([*strains, 2 * amplitude], stress / 2e5 + 2 * (stress / 2200) ** (1 / 0.16), stress)
    up = rise[:-1] - rise[-1] / 2
    return pd.DataFrame(
        {
            "Strain (mm/mm)": np.r_[strains - amplitude, amplitude - strains, -amplitude],
            "Stress (MPa)": np.r_[up, -up, up[0]] * (1 - cycle * 1e-5),
        }
    ).round(7)


def peak_log(life=120, amplitude=0.006):
    cycle, peak = np.arange(1, life + 1), loop(1, amplitude)["Stress (MPa)"].max()
    crack = 0.6 * np.clip((cycle / life - 0.85) / 0.15, 0, 1) ** 2
    columns = {"Cycle": cycle, "Max stress (MPa)": peak * (1 - crack), "Min stress (MPa)": -peak}
    return pd.DataFrame(columns | {"Max strain (mm/mm)": amplitude, "Min strain (mm/mm)": -amplitude}).round(5)


def write_workbook(path, sheets):
    with pd.ExcelWriter(path) as book:
        for name, frame in sheets.items():
            frame.to_excel(book, sheet_name=name, index=False)
    return path


def write_zip(path, folder, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, file.relative_to(folder))
    return path
