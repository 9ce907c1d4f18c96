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


SHORT_NAMES = {
    "gbk": "高温合金|45钢|镍基合金 GH4169|不锈钢|钛合金|球墨铸铁|车轮钢|齿轮钢|7075铝|涡轮盘材料|压力容器用钢",
    "cp932": "炭素鋼|S45C鋼|ステンレス鋼|アルミ合金|ばね鋼|鋳鉄|車軸用鋼",
    "cp950": "不鏽鋼|鋁合金|高溫合金",
    "cp949": "탄소강|스테인리스강|알루미늄 합금",
    "cp1251": "Сталь 45|Сплав ВТ6|Образец",
    "cp1252": "Größe|Aço de construção|“Steel” ±5 °C|Éprouvette créée|Maßänderung µm²|Süßwasser",
}


@pytest.mark.parametrize(("encoding", "names"), SHORT_NAMES.items())
def test_a_short_name_is_decoded_in_its_own_script(tmp_path, encoding, names):
    for name in names.split("|"):
        (tmp_path / "card.yaml").write_bytes(f"name: {name}\nmodulus: 200000\n".encode(encoding))
        assert read_text(tmp_path / "card.yaml")[0].startswith(f"name: {name}\n")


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
