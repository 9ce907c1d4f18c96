"""The provenance of the report: versions, seed, input files and config."""

from strainfit.core.numbers import MISSING
from strainfit.core.wording import counted
from strainfit.report.document import Facts, Paragraph, ReportTable, Section, Verbatim
from strainfit.results.provenance import Provenance


def facts(provenance: Provenance) -> list[tuple[str, str]]:
    return [
        ("Versions", ", ".join(f"{name} {version}" for name, version in provenance.versions.items())),
        ("Digest of the code", provenance.source),
        ("Seed", str(provenance.seed)),
    ]


def section(provenance: Provenance) -> Section:
    inputs = ReportTable(
        caption="The input files.",
        header=["File", "Bytes", "SHA-256"],
        rows=[
            [file.path, MISSING if file.size is None else str(file.size), file.sha256 or "could not be read"]
            for file in provenance.inputs
        ],
    )
    text = "The command strainfit verify checks the results folder of this report against the files below."
    return Section(
        title="Provenance",
        parts=[
            Paragraph(text=text),
            Facts(entries=facts(provenance)),
            Section(title="Input files", remark=counted(len(inputs.rows), "file"), parts=[inputs], folded=True),
            Section(
                title="Config", remark=provenance.config_file, parts=[Verbatim(text=provenance.config)], folded=True
            ),
        ],
    )
