"""`strainfit review`: a local application in the browser, from a folder of files to the report."""

from pathlib import Path

import click

from strainfit.cli.console import PATH

_POLL_SECONDS = 0.5  # On Windows, Ctrl+C does not interrupt an endless wait.


@click.command()
@click.argument("folder", metavar="[DIR]", type=PATH, default=Path())
@click.option(
    "--port", type=click.IntRange(0, 65535), default=0, help="Port to listen on. The default is any free port."
)
@click.option("--no-browser", is_flag=True, help="Only print the address, and do not open the browser.")
def command(folder: Path, port: int, no_browser: bool) -> None:
    """Set up a campaign, check and correct each life, and write the report, in the browser.

    DIR is the campaign's folder or its config.yaml. The default is the current folder. In a folder of test files that
    has no campaign, one is drafted. Every change is saved to config.yaml and the specimen sheet.

    The application can be reached only from this computer, and only with the address that is printed.

    \b
    Example:
      strainfit review my-tests
    """
    import signal
    import threading
    import webbrowser
    from contextlib import suppress

    from strainfit.review.server import has_campaign, serving

    if not has_campaign(folder):
        click.echo("This folder has no campaign yet. Drafting one from its files ...", err=True)
    with suppress(KeyboardInterrupt), serving(folder, port) as (review, address):
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the temporary files are removed
        click.echo(address)
        click.echo("The review is at this address. To end it, click Quit there, or press Ctrl+C here.", err=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        while not review.ended.wait(_POLL_SECONDS):
            pass
