"""Only the browser that was given the address may use the application.

The token is the first part of every path. A cookie would be sent to every other port of 127.0.0.1 as well. The check of
Host stops a web page whose name resolves to 127.0.0.1, and the check of Origin stops requests from other pages.
"""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

HOST = "127.0.0.1"
_HTTP_PORT = 80
HEADERS = {
    # Plotly sets styles inline. No inline script runs, so a user's text cannot become one.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_REFUSAL = b"This request was refused. Open the whole address that `strainfit review` printed when it started.\n"


def guarded(application: WSGIApplication, token: str) -> WSGIApplication:
    def guard(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        port = int(environ["SERVER_PORT"])
        host = HOST if port == _HTTP_PORT else f"{HOST}:{port}"
        given, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if (
            environ.get("HTTP_HOST") != host
            or environ.get("HTTP_ORIGIN") not in (None, f"http://{host}")
            or not hmac.compare_digest(given.encode(), token.encode())
        ):
            start_response("403 Forbidden", [("Content-Type", "text/plain"), *HEADERS.items()])
            return [_REFUSAL]
        return application(environ | {"SCRIPT_NAME": f"/{token}", "PATH_INFO": slash + rest}, start_response)

    return guard
