PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: report test lint docs lock clean

report: $(VENV)/.runs
	$(BIN)/strainfit run config/config.yaml --out reports

test: lint docs
	$(BIN)/pytest --numprocesses auto --dist loadfile --every-warning

lint: $(VENV)/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# A broken link is a warning, and a warning fails the build.
docs: $(VENV)/.tests
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs site

# Needs uv. Rewrites the pinned versions after a change to pyproject.toml.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate --all-extras pyproject.toml -o constraints.txt

clean:
	rm -rf $(VENV) .snakemake site
	git clean -dfXq reports

$(VENV)/.runs: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

$(VENV)/.tests: $(VENV)/.runs
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[docs,slurm,test]"
	touch $@
