PYTHON ?= python3
BIN := .venv/bin
# More options for the command of a target, as in: make verify ARGS="--seed 1 --profile deep"
ARGS ?=
OLD_MPMATH_TESTS := tests/release_1 tests/verify/run tests/reference_solvers/test_vectors.py tests/reference_solvers/test_reals.py

.PHONY: verify test lint bench mutants peers lock old-mpmath

verify: .venv/installed
	$(BIN)/lemmacheck run $(ARGS)

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

# CPU time on one thread, so that other work on the machine counts for little.
bench: .venv/installed
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest tests/benchmarks/test_*.py --dist no --benchmark-quiet \
		--benchmark-timer time.process_time --benchmark-max-time 0.15 --benchmark-min-rounds 2 $(ARGS)

mutants: .venv/installed
	$(BIN)/lemmacheck mutants $(ARGS)

# GALAHAD and the CUTEst problems. Tests and benchmarks that need them are skipped without them.
peers: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev,peers]'

# SymPy 1.14 holds mpmath at 1.3, so that version must work too.
old-mpmath: .venv/installed
	$(BIN)/pip install --quiet --upgrade --no-deps --target .venv/old-mpmath mpmath==1.3.0
	PYTHONPATH=$(CURDIR)/.venv/old-mpmath $(BIN)/pytest -n auto $(OLD_MPMATH_TESTS) $(ARGS)

# Run this on Python 3.11.2, Debian 12's, so that every pin installs there.
lock: peers
	$(BIN)/pip freeze --exclude-editable > requirements.lock

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lemmacheck needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev]'
	touch $@
