# Each target sets up what it needs in $(VENV). Only Python 3.11+ and make are required.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed
# For test-lowest: its environment, and EXTRAS=dev,spark to try the oldest PySpark too.
LOWEST ?= .venv-lowest
EXTRAS ?= dev
# For test and test-lowest: TESTS=tests/cli runs only that, and WORKERS=0 in one process.
WORKERS ?= auto
# Workers fill the cores, where a library's idle threads would only spin.
test test-slow test-lowest: export OPENBLAS_NUM_THREADS ?= 1
test test-slow test-lowest: export OMP_WAIT_POLICY ?= passive
PYTEST = pytest --numprocesses $(WORKERS) --maxprocesses 4 --dist loadfile $(TESTS)

.PHONY: install demo test test-slow test-lowest lint bench clean

install: $(READY)

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("gramkb needs Python 3.11 or later; try: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@$(BIN)/python -m compileall -q cli kb loaders queries schema
	@touch $@

demo: $(READY)
	$(BIN)/gramkb demo
	@echo "To put gramkb on your PATH: source $(BIN)/activate"

test: $(READY)
	$(BIN)/$(PYTEST) $(if $(TESTS),,-m 'not slow')

test-slow: $(READY)
	$(BIN)/$(PYTEST) -m slow

$(LOWEST)/.installed-$(EXTRAS): pyproject.toml .ci/lowest.py .ci/constraints.txt
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) .ci/lowest.py > $(LOWEST)/constraints.txt
	PIP_CONSTRAINT= $(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check \
		--constraint $(LOWEST)/constraints.txt --editable '.[$(EXTRAS)]'
	@touch $@

# Two releases of numba would overwrite each other's compiled code.
test-lowest: $(LOWEST)/.installed-$(EXTRAS)
	NUMBA_CACHE_DIR='$(abspath $(LOWEST))/numba' $(LOWEST)/bin/$(PYTEST)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	bash .ci/typecheck $(BIN)/mypy

bench: $(READY)
	$(BIN)/python benchmarks/run.py $(ONLY)

clean:
	rm -rf $(VENV) $(LOWEST) build dist *.egg-info
