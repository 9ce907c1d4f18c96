import pytest

from strainfit.core.errors import InputError
from strainfit.io.documents import read_document


def read(tmp_path, text, name="a.yaml", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding=encoding)
    return read_document(tmp_path / name)[0]


def test_scalars_are_what_an_engineer_means(tmp_path):
    text = "E: 2e5\ncut: 1e-4\nid: 007\nratio: 1:30\nland: NO\nday: 2024-01-02\nn: 12\nok: True\nnothing:\n"
    assert read(tmp_path, text, encoding="utf-16") == {
        "E": 200000.0,
        "cut": 0.0001,
        "id": "007",
        "ratio": "1:30",
        "land": "NO",
        "day": "2024-01-02",
        "n": 12,
        "ok": True,
        "nothing": None,
    }


def test_aliases_and_merges_work(tmp_path):
    assert read(tmp_path, "a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}\n")["b"] == {"x": 1, "y": 3}


def test_json_may_be_indented_with_tabs(tmp_path):
    assert read(tmp_path, '{\n\t"b": -1e-1\n}', "a.json") == {"b": -0.1}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "a: 1\nb: 2\na: 3\n", 'line 3: The key "a" is given twice'),
        ("a.json", '{"a": 1, "a": 2}', "given twice"),
        ("a.yaml", "a:\n\tb: 1\n", "line 2: YAML does not allow a tab"),
        ("a.yaml", 'a: "C:\\data"\n', "Windows path"),
        ("a.yaml", 'a: "C:\\Users"\n', "Windows path"),
        ("a.yaml", "a: [1,\nb: 2\n", "not valid YAML"),
        ("a.yaml", "a: !!python/object/apply:os.getcwd []\n", "not valid YAML"),
        ("a.yaml", "a: !!int x\n", "tag"),
        ("a.yaml", "a: &a [*a]\n", "alias"),
        ("a.json", '{\n"a": 1,\n}', "line 3: This is not valid JSON"),
    ],
)
def test_errors_are_named_with_their_line(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message) as refusal:
        read(tmp_path, text, name)
    assert refusal.value.file == str(tmp_path / name)
