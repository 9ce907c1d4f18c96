"""The provenance of the report: versions, seed, input files and config."""

from strainfit.core.numbers import MISSING
from strainfit.core.wording import counted
from strainfit.report.document import Facts, Paragraph, ReportTable, Section, Verbatim
from strainfit.results.provenance import Provenance


def facts(provenance: Provenance) -> list[tuple[str, str]]:
    return [
        ("Versions", ", ".join(f"{name} {version}" for name, version in provenance.versions.items())),
        ("Hash of the code", provenance.source),
        ("Random seed", str(provenance.seed)),
    ]


def section(provenance: Provenance) -> Section:
    inputs = ReportTable(
        caption="Input files and their checksums.",
        header=["File", "Bytes", "SHA-256"],
        rows=[
            [file.path, MISSING if file.size is None else str(file.size), file.sha256 or "could not be read"]
            for file in provenance.inputs
        ],
    )
    text = "The command `strainfit verify` checks that the results and the input files listed below are unchanged."
    return Section(
        title="Software and input files",
        parts=[
            Paragraph(text=text),
            Facts(entries=facts(provenance)),
            Section(title="Input files", remark=counted(len(inputs.rows), "file"), parts=[inputs], folded=True),
            Section(
                title="Configuration",
                remark=provenance.config_file,
                parts=[Verbatim(text=provenance.config)],
                folded=True,
            ),
        ],
    )
