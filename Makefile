PYTHON ?= python3
BIN := .venv/bin
# More options for the command of a target, as in: make verify ARGS="--seed 1 --profile deep"
ARGS ?=

.PHONY: verify test lint bench mutants peers lock

verify: .venv/installed
	$(BIN)/lemmacheck run $(ARGS)

test: .venv/installed
	$(BIN)/pytest -n auto $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(BIN)/pytest tests/benchmarks/*.py $(ARGS)

mutants: .venv/installed
	$(BIN)/lemmacheck mutants $(ARGS)

# GALAHAD and the CUTEst problems. Tests and benchmarks that need them are skipped without them.
peers: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev,peers]'

lock: peers
	$(BIN)/pip freeze --exclude-editable > requirements.lock

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lemmacheck needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev]'
	touch $@
