"""Users' text stays text in paths, names and shell commands."""

import csv
import os
import sys

from tests.workflow.campaigns import results, run, small_campaign

AWKWARD = "Ä b&c $(touch hit) `touch hit` {job} 'q' ;touch hit"
NAMES = ["../../escaped", f'"{AWKWARD}"', "CON", "<script>alert(1)</script>", "=1+1 $x_$ 試験"]
# On Windows, a shell would also leave a current folder that is on a network share.
NO_SHELL = """
import os, sys
def refuse(event, args):
    if event == "os.system" or (event == "subprocess.Popen" and os.path.basename(args[0] or "").endswith("sh")):
        os._exit(9)
sys.addaudithook(refuse)
"""


def test_awkward_paths_and_names_work_without_a_shell_and_write_only_into_the_results(tmp_path, strainfit):
    folder = small_campaign(tmp_path / "outer" / AWKWARD)
    with (folder / "specimens.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row, name in zip(rows, NAMES, strict=True):
        files = {old: f"{{x}} $(touch hit) é&' {old}" for old in row["files"].split("|")}
        for old, new in files.items():
            (folder / "raw_data" / old).rename(folder / "raw_data" / new)
        row.update(specimen=name, group=f"../{AWKWARD}", files="|".join(files.values()))
    with (folder / "specimens.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    (tmp_path / "sitecustomize.py").write_text(NO_SHELL)
    before = set(tmp_path.rglob("*"))

    path = os.pathsep.join([str(tmp_path), *sys.path])
    run(folder, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path, "PYTHONDONTWRITEBYTECODE": "1"})

    assert {specimen["name"] for specimen in results(folder)["groups"][0]["specimens"]} == set(NAMES)
    written = set(tmp_path.rglob("*")) - before
    assert [path for path in written if not path.is_relative_to(folder / "reports") or path.name == "hit"] == []
    assert "<script>alert" not in (folder / "reports" / "report.html").read_text(encoding="utf-8")
    strainfit("verify", folder / "reports")
    assert "cluster" in strainfit.refusal("run", folder, "--profile", "slurm")
