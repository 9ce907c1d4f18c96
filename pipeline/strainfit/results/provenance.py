"""The inputs, the code and the library versions that produced a result."""

from strainfit.core.models import Result


class InputFile(Result):
    """`path` is relative to the config's folder. A file that could not be read has no hash."""

    path: str
    sha256: str | None
    size: int | None


class Provenance(Result):
    """`config` is the file's text, `source` a hash of the package's code, and `versions` include the libraries'.

    It holds no time and no absolute path, so that the same inputs give the same bytes anywhere.
    """

    inputs: list[InputFile]
    config_file: str
    config: str
    versions: dict[str, str]
    source: str
    seed: int
