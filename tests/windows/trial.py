"""What must work on Windows: `python tests/windows/trial.py FOLDER`. .ci/wine runs it under Wine."""

import argparse
import platform
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

import strainfit
from strainfit.results.differences import differences

ROOT = Path(__file__).absolute().parents[2]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}


def start(module, *arguments, **process):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.Popen(command, errors="replace", **PIPES, **process)


def call(module, *arguments, status=0, **process):
    started = start(module, *arguments, **process)
    said = started.communicate()[0]
    assert started.returncode == status and "Traceback" not in said, said
    return said


def published(out):
    return {path: path.read_bytes() for path in out.rglob("*") if path.is_file() and ".work" not in path.parts}


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def main(folder, unc, linux):
    print("Python", platform.python_version(), "on", platform.platform())
    campaign = Path(folder, "Essais de fatigue é", "Prüfung 2 (100 %) & co")
    out = campaign / "reports"
    call("strainfit", "init", campaign, "--example")
    (config,) = campaign.rglob("config.yaml")
    drafted = campaign.with_name("Ébauche")
    call("strainfit", "init", campaign / "raw_data", "--out", drafted)
    assert "S01" in (drafted / "specimens.csv").read_text(encoding="utf-8")

    killed = start("strainfit", "run", campaign)
    while not any(out.glob(".work/reduced/*.npz")):
        assert killed.poll() is None, killed.communicate()
        time.sleep(0.05)
    killed.kill()
    assert "σf'" in call("strainfit", "run", campaign)
    call("strainfit", "verify", out)
    print("init, run after a kill, and verify: passed, in a folder with spaces and accents")

    if linux:
        found = list(differences(strainfit.load_results(linux), strainfit.load_results(out)))
        assert not found, found
        print("every life and constant equals that on Linux: passed")

    before = published(out)
    edit(config, "title: ", "title: Second ")
    with ExitStack() as programs:  # Python opens a file as Excel does: nobody may rename or delete it
        for name in ("tables.xlsx", "report.pdf", "results.json"):
            programs.enter_context((out / name).open("rb"))
        said = call("strainfit", "run", campaign, status=2)
    assert "report.pdf" in said and "results.json" in said and "Close" in said, said
    assert published(out) == before
    call("strainfit", "run", ".", cwd=campaign)
    assert published(out) != before
    call("strainfit", "verify", out)
    print("open files keep the earlier results whole, and the next run finishes: passed")

    if unc:
        shared = unc / campaign.relative_to(folder)
        edit(config, "Second ", "Third ")
        call("strainfit", "run", shared)
        assert strainfit.load_results(out).title.startswith("Third")
        call("strainfit", "verify", shared / "reports")
        print("run and verify with a UNC path: passed")

    snakemake = ("snakemake", "--snakefile", ROOT / "Snakefile", "--cores", 2, "reports/constants.csv")
    assert "Nothing to be done" in call(*snakemake, "--dry-run", cwd=campaign)
    call(*snakemake, "--forcerun", "write_tables", cwd=campaign)
    call("strainfit", "verify", out)
    print("Snakemake itself: passed")

    added = max(len(str(path)) for path in out.rglob("*")) - len(str(out))
    said = call("strainfit", "run", campaign, "--out", Path(folder, "x" * 200), status=2)
    assert "too long" in said, said
    print(f"a path that is too long is refused: passed. The files add at most {added} characters.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="An empty folder, for example on a network drive.")
    parser.add_argument("--unc", type=Path, help="The UNC path of the same folder.")
    parser.add_argument("--linux", type=Path, help="The results of the example on Linux.")
    main(**vars(parser.parse_args()))
