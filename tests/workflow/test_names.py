"""Users' text stays text in paths, names and shell commands."""

import csv

from tests.workflow.campaigns import results, run, small_campaign

AWKWARD = "Ä b&c $(touch hit) `touch hit` {job} 'q' ;touch hit"
NAMES = ["../../escaped", f'"{AWKWARD}"', "CON", "<script>alert(1)</script>", "=1+1 $x_$ 試験"]


def test_awkward_paths_and_names_work_and_write_only_into_the_results(tmp_path, strainfit):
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
    before = set(tmp_path.rglob("*"))

    run(folder, cwd=tmp_path)

    assert {specimen["name"] for specimen in results(folder)["groups"][0]["specimens"]} == set(NAMES)
    written = set(tmp_path.rglob("*")) - before
    assert [path for path in written if not path.is_relative_to(folder / "reports") or path.name == "hit"] == []
    assert "<script>alert" not in (folder / "reports" / "report.html").read_text(encoding="utf-8")
    strainfit("verify", folder / "reports")
    assert "cluster" in strainfit.refusal("run", folder, "--profile", "slurm")
