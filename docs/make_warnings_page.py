"""Writes docs/warnings.md from the catalogue: python -m docs.make_warnings_page"""

from pathlib import Path

from strainfit.core.warning_index import explain, topics

PAGE = Path(__file__).with_name("warnings.md")
INTRODUCTION = """\
<!-- Generated from pipeline/strainfit/core/catalogue by `python -m docs.make_warnings_page`. Do not edit. -->
# Warnings

Every warning has a code, a severity and a message. Programs should test the code, which stays the same in later
releases. The wording of a message can change. To print one entry of this page, give its code:

```console
$ strainfit explain few_levels
```

| Severity | Printed as | Meaning |
|---|---|---|
| `note` | Note | Says what strainfit did. Usually no action is needed. |
| `caution` | Warning | A result may be wrong. Check the cause before you use it. |
| `critical` | DO NOT USE | A result must not be used. |
"""


def page() -> str:
    lines = [INTRODUCTION]
    for topic, entries in topics().items():
        lines += [f"## {topic}", "", "| Code | Severity | Meaning | Threshold | Remedy |", "|---|---|---|---|---|"]
        for entry in (explain(entry.code) for entry in entries):
            severity = " or ".join([entry.severity, *entry.other_severities])
            cells = (f"`{entry.code}`", severity, entry.meaning, entry.threshold, entry.remedy)
            lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
