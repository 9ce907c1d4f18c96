import gzip

import pytest

from strainfit.core.errors import InputError
from strainfit.io.formats.text import read_text
from strainfit.io.tables.table import read_table

TEXT = "Prüfung bei 850 °C\nDehnung in µm/m\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_remark(tmp_path, encoding):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_text(tmp_path / "a") == (TEXT, [])


@pytest.mark.parametrize(
    ("text", "encoding"), [(TEXT, "cp1252"), ("Образец первый, 850\n", "cp1251"), ("試験片の番号とひずみ\n", "cp932")]
)
def test_a_code_page_is_guessed_with_a_note(tmp_path, text, encoding):
    (tmp_path / "a").write_bytes(text.encode(encoding))
    found, notices = read_text(tmp_path / "a")
    assert found == text
    assert [(notice.code, notice.severity) for notice in notices] == [("encoding_guessed", "note")]


def test_a_given_code_page_is_used(tmp_path):
    (tmp_path / "a").write_bytes("Čelik,N\n1,2\n".encode("cp1250"))
    table = read_table(tmp_path / "a", "cp1250")
    assert (table.columns[0].heading, table.notices) == ("Čelik", [])


def test_one_stray_byte_does_not_spoil_utf8(tmp_path):
    (tmp_path / "a").write_bytes(TEXT.encode() + b"caf\xe9")
    assert read_text(tmp_path / "a")[0] == TEXT + "café"


@pytest.mark.parametrize(
    ("content", "encoding", "cause"),
    [
        (bytes(range(256)) * 4, None, "not text"),
        (b"a", "klingon", "not an encoding"),
        (b"a", "base64", "not an encoding"),
        (gzip.compress(b"a,b\n1,2\n" * 99, mtime=0)[:-12], None, "gzip"),
    ],
)
def test_what_is_not_text_is_refused(tmp_path, content, encoding, cause):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path / "a", encoding)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "a")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)
