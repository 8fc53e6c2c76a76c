# Each command sets up .venv first if it must. Choose the interpreter with `make PYTHON=python3.12 ...`.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

# Notebooks run in their own folders, so a relative path to the data is made absolute.
ifdef CODA_NB_DATA
override CODA_NB_DATA := $(abspath $(CODA_NB_DATA))
export CODA_NB_DATA
endif

.PHONY: demo test lab export outputs check bench

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/%.installed: settings.ini setup.py | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@

demo: .venv/dev.installed
	$(BIN)/python -c "import coda_nb"

# numba keeps the kernels of a notebook in IPython's cache, which goes stale when a kernel that they call changes.
test: .venv/dev.installed
	rm -rf .cache/ipython
	XDG_CACHE_HOME=$(CURDIR)/.cache $(BIN)/pytest --nbmake --nbmake-timeout=600 --numprocesses=auto --maxprocesses=4 $(ARGS)

lab: .venv/dev.installed
	$(BIN)/jupyter-lab nbs

# Export leaves the module of a deleted notebook behind, so the generated files go first.
export: .venv/dev.installed
	find coda_nb -name '*.py' ! -name __init__.py -delete
	$(BIN)/nbdev-export

# Run notebooks and store their outputs: make outputs NBS=nbs/guide/zeros.ipynb
outputs: .venv/dev.installed
	rm -rf .cache/ipython
	XDG_CACHE_HOME=$(CURDIR)/.cache TQDM_DISABLE=1 $(BIN)/jupyter-execute --inplace $(NBS)
	$(BIN)/nbdev-clean --fname nbs

check: .venv/dev.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/dev.installed .venv/bench.installed
	$(BIN)/python benchmarks/run.py $(ARGS)
