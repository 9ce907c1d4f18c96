"""Serving one campaign's review on this computer."""

import logging
import secrets
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from waitress.server import create_server

from strainfit.campaign.drafting.writing import draft_campaign
from strainfit.campaign.loading import find_config
from strainfit.core.errors import InputError
from strainfit.review.application import create_application
from strainfit.review.guards import HOST, guarded
from strainfit.review.session import Review

_TOKEN_BYTES = 24
_THREADS = 6  # A browser opens this many connections.
_MAX_REQUEST_BYTES = 10**7


def has_campaign(path: Path) -> bool:
    try:
        find_config(path)
    except InputError:
        if not path.is_dir():
            raise
        return False
    return True


@contextmanager
def serving(path: Path, port: int = 0) -> Iterator[tuple[Review, str]]:
    """The review and its address. A folder without a campaign gets a draft. Port 0 means any free port."""
    notices = None if has_campaign(path) else draft_campaign(path).warnings
    token = secrets.token_urlsafe(_TOKEN_BYTES)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with closing(Review(find_config(path), notices)) as review:
        application, sockets = guarded(create_application(review), token), dict[int, object]()
        limits = {"threads": _THREADS, "max_request_body_size": _MAX_REQUEST_BYTES, "asyncore_loop_timeout": 1}
        try:
            server = create_server(application, sockets, host=HOST, port=port, **limits)
        except OSError as error:
            remedy = "Choose another port, or leave out --port to use any free one."
            raise InputError(f"Port {port} cannot be used: {error.strerror}.", remedy) from None
        loop = threading.Thread(target=server.run, daemon=True)
        loop.start()
        try:
            yield review, f"http://{HOST}:{server.effective_port}/{token}/"
        finally:
            server.task_dispatcher.shutdown()
            # The sockets are closed by the thread that polls them. Its loop ends when none is left.
            server.trigger.pull_trigger(lambda: server.asyncore.close_all(sockets))
            loop.join()
