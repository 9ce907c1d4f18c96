"""Each public function and class is documented, and its example runs."""

import doctest
import inspect

import pytest

import strainfit
from tests.workflow.campaigns import ROOT

PUBLIC = [name for name in strainfit.__all__ if name != "__version__"]


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_has_parameters_returns_and_an_example(name):
    public = getattr(strainfit, name)
    sections = ["Parameters", "Examples", *(["Returns"] if inspect.isfunction(public) else [])]
    assert [section for section in sections if f"\n{section}\n---" not in inspect.getdoc(public)] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_the_examples_run(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    examples = [test for test in doctest.DocTestFinder().find(getattr(strainfit, name), name) if test.examples]
    assert examples
    assert [test.name for test in examples if runner.run(test).failed] == []
