"""One C3D8 element pulled in uniaxial stress, with a material card included as it is."""

import subprocess

MODEL = """\
*NODE, NSET=NALL
1, 0, 0, 0
2, 1, 0, 0
3, 1, 1, 0
4, 0, 1, 0
5, 0, 0, 1
6, 1, 0, 1
7, 1, 1, 1
8, 0, 1, 1
*ELEMENT, TYPE=C3D8, ELSET=EALL
1, 1, 2, 3, 4, 5, 6, 7, 8
*NSET, NSET=LEFT
1, 4, 5, 8
*NSET, NSET=RIGHT
2, 3, 6, 7
*NSET, NSET=FRONT
1, 2, 5, 6
*NSET, NSET=BOTTOM
1, 2, 3, 4
*INCLUDE, INPUT=material.inp
*SOLID SECTION, ELSET=EALL, MATERIAL={name}
*INITIAL CONDITIONS, TYPE=TEMPERATURE
NALL, {temperature}
*BOUNDARY
LEFT, 1, 1
FRONT, 2, 2
BOTTOM, 3, 3
*STEP, INC=1000
*STATIC
0.05, 1.0, 1e-6, 0.05
*BOUNDARY
RIGHT, 1, 1, {strain}
*TEMPERATURE
NALL, {temperature}
*EL PRINT, ELSET=EALL
S
*END STEP
"""


def pulled_stress(card, strain, folder, temperature=20, name=None):
    """The axial stress at the end of the step, in the card's units."""
    name = name or next(line for line in card.splitlines() if not line.startswith("**")).removeprefix(
        "*MATERIAL, NAME="
    )
    (folder / "material.inp").write_text(card, encoding="ascii")
    (folder / "job.inp").write_text(MODEL.format(name=name, strain=strain, temperature=temperature), encoding="ascii")
    log = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True, check=True, timeout=120).stdout
    assert "*ERROR" not in log and "*WARNING" not in log, log
    heading, *rows = (folder / "job.dat").read_text(encoding="ascii").split("stresses")[-1].strip().splitlines()
    assert float(heading.split()[-1]) == 1
    return float(rows[-1].split()[2])
