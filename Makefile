PYTHON ?= python3
BIN := .venv/bin
# More options for the command of a target, as in: make verify ARGS="--seed 1 --profile deep"
ARGS ?=
FLOOR_TESTS := tests/release_1 tests/release_2 tests/verify/evaluation tests/verify/tracing tests/verify/logic \
	tests/verify/run/test_verdicts.py tests/verify/language tests/verify/report/test_report.py \
	tests/reference_solvers/test_vectors.py tests/reference_solvers/test_reals.py

.PHONY: verify certify test slow-tests lint bench mutants peers lock floors old-mpmath

verify: .venv/installed
	$(BIN)/lemmacheck run --require-proofs $(ARGS)

certify: .venv/installed
	$(BIN)/lemmacheck certify $(ARGS)

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup -m "not slow" $(ARGS)

slow-tests: .venv/installed
	$(BIN)/pytest -n auto --dist loadgroup -m slow $(ARGS)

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

# GALAHAD, the CUTEst problems and Firefox's driver. Tests and benchmarks that need them are skipped without them.
peers: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev,firefox,peers]'

# The oldest version that pyproject.toml allows of each dependency, in front of the pinned one.
floors: .venv/installed
	rm -rf .venv/floors
	$(BIN)/pip install --quiet --no-warn-conflicts --target .venv/floors $$(sed -n '/^dependencies/,/]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml)
	PYTHONPATH=$(CURDIR)/.venv/floors $(BIN)/python -m pytest -n auto $(FLOOR_TESTS) $(ARGS)

old-mpmath: floors

# Run this on Python 3.11.2, Debian 12's, so that every pin installs there.
lock: peers
	$(BIN)/pip freeze --exclude-editable > requirements.lock

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lemmacheck needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev]'
	touch $@
