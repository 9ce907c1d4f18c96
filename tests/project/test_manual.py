"""The manual's examples run, and its links lead somewhere.

A `console` block is run line by line, from a copy of the repository, and a `python` block as a script. A page's
blocks share one folder. A `sh` block is for commands that install something or need the reader's own files.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from strainfit.campaign.config import Config
from strainfit.cli.main import COMMANDS
from tests.workflow.campaigns import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"^```(console|python)\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=name_of)
def test_examples_run(page, strainfit, tmp_path, monkeypatch):
    for folder in ("config", "raw_data", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for language, block in blocks(page):
        if language == "python":
            exec(compile(block, name_of(page), "exec"), namespace)
            continue
        commands = re.findall(r"^\$ (.*)", block.replace("\\\n", " "), re.MULTILINE)
        assert commands
        for command in commands:
            program, *arguments = shlex.split(command, comments=True)
            assert program == "strainfit"
            if ">" in arguments:
                *arguments, _, file = arguments
                Path(file).write_text(strainfit(*arguments).stdout, encoding="utf-8")
            else:
                strainfit(*arguments)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text_of(page)):
        path, _, anchor = target.partition("#")
        linked = page.parent / path if path else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(linked), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], target


def test_every_config_key_and_command_is_in_the_manual():
    schema = Config.model_json_schema()
    keys = {key for model in (schema, *schema["$defs"].values()) for key in model.get("properties", {})}
    manual = "\n".join(map(text_of, PAGES))
    assert sorted(key for key in keys if not re.search(rf"`[\w.]*\b{key}[`:]|\b{key}:", manual)) == []
    assert [name for name in COMMANDS if f"strainfit {name}" not in manual] == []
