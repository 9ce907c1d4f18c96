"""Requests to a review that the test itself has started."""

import json
import re
import subprocess
import time
from contextlib import closing, contextmanager
from html.parser import HTMLParser
from http.client import HTTPConnection
from urllib.parse import urlencode, urlsplit

from strainfit.review.server import serving
from tests.workflow.campaigns import command

PATIENCE_SECONDS = 300  # only so that a fault makes a test fail, and not hang


class Reply(HTMLParser):
    """A response. For a page, also its text, its tables as rows of cells, its figures and its faulty fields."""

    def __init__(self, response):
        super().__init__()
        self.status, self.headers, self.body = response.status, response.headers, response.read()
        self.tags, self.tables, self.figures, self._pieces = [], [], {}, []
        self._cell = self._figure = None
        if self.headers.get_content_type() == "text/html":
            self.feed(self.body.decode())
        self.text = " ".join("".join(self._pieces).split())
        self.faulty = [attributes["aria-label"] for _, attributes in self.tags if "aria-invalid" in attributes]

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._figure = dict(attributes).get("data-plot")
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self._cell = []
            self.tables[-1][-1].append(self._cell)

    def handle_endtag(self, tag):
        self._figure = None
        if tag in ("td", "th"):
            self._cell = None

    def handle_data(self, data):
        if self._figure:
            self.figures[self._figure] = json.loads(data)
            return
        self._pieces.append(data)
        if self._cell is not None and data.strip():
            self._cell.append(data.strip())

    def field(self, label):
        return next(attributes for _, attributes in self.tags if attributes.get("aria-label") == label)


class Client:
    def __init__(self, address):
        self.address, parts = address, urlsplit(address)
        self.port, self.prefix = parts.port, parts.path

    def request(self, path, method="GET", body=None, **headers):
        """`path` is sent as it is. The connection always goes to the review's own port, whatever the headers say."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as connection:
            form = {"Content-Type": "application/x-www-form-urlencoded"} if body else {}
            connection.request(method, path, body, form | headers)
            return Reply(connection.getresponse())

    def get(self, page, **query):
        return self.request(f"{self.prefix}{page}?{urlencode(query, doseq=True)}")

    def post(self, page, action, fields=None, version=None, headers=None, **plain):
        """A key of `fields` is ("cell", specimen, column), or "config" and a path of keys."""
        form = {json.dumps(key): text for key, text in (fields or {}).items()} | plain
        body = urlencode(form | {"action": action, "version": version or self.status["version"]}, doseq=True)
        return self.request(self.prefix + page, "POST", body, **(headers or {}))

    def correct(self, name, kind, reason="Seen on the replica", **fields):
        return self.post(f"specimens?{urlencode({'name': name})}", "correct", kind=kind, reason=reason, **fields)

    @property
    def status(self):
        return json.loads(self.get("status").body)

    def wait(self):
        """Until every specimen is reduced, and no report is being written."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.status["activity"]:
            assert time.monotonic() < deadline
            time.sleep(0.2)


@contextmanager
def reviewing(folder):
    with serving(folder) as (_, address):
        yield Client(address)


@contextmanager
def review_process(folder, **options):
    """The real command. It gives the process and the address that it printed."""
    arguments = command("review", folder, "--no-browser")
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, encoding="utf-8", **options) as process:
        try:
            address = process.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{32}/", address)
            yield process, address
        finally:
            process.terminate()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
