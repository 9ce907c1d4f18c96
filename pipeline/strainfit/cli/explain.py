"""`strainfit explain`: an entry of the catalogue of warnings."""

import click

from strainfit.cli.console import json_option, print_json, print_parts
from strainfit.report.document import Paragraph, ReportTable, Row, Section


@click.command()
@click.argument("code", required=False)
@json_option
def command(code: str | None, as_json: bool) -> None:
    """Explain the warning with this CODE: its meaning, its threshold and the remedy. With no CODE, list all codes.

    \b
    Example:
      strainfit explain few_levels
    """
    from strainfit.core.warning_index import Explanations, explain, topics, warning_types

    if as_json:
        print_json(explain(code) if code else Explanations(codes=[explain(each) for each in warning_types()]))
    elif code:
        entry = explain(code)
        texts = (f"Meaning: {entry.meaning}", f"Threshold: {entry.threshold}", f"Remedy: {entry.remedy}")
        title = f"{entry.code} ({' or '.join([entry.severity, *entry.other_severities])})"
        print_parts([Section(title=title, parts=[Paragraph(text=text) for text in texts])])
    else:
        header: Row = ["Code", "Severity", "Meaning"]
        tables = [
            ReportTable(caption=topic, header=header, rows=[[one.code, one.severity, one.meaning] for one in entries])
            for topic, entries in topics().items()
        ]
        print_parts([*tables, Paragraph(text="For the threshold and the remedy, run `strainfit explain CODE`.")])
