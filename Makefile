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

# CPU time on one thread, so that other work on the machine counts for little.
bench: .venv/installed
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/benchmarks/test_*.py --dist no --benchmark-quiet \
		--benchmark-timer time.process_time --benchmark-max-time 0.15 --benchmark-min-rounds 2 $(ARGS)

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
