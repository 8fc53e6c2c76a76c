# Each command sets up .venv first if it must. Choose the interpreter with `make PYTHON=python3.12 ...`.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

# Notebooks run in their own folders, so a relative path to the data is made absolute.
ifdef CODA_NB_DATA
override CODA_NB_DATA := $(if $(filter /% ~%,$(firstword $(CODA_NB_DATA))),,$(CURDIR)/)$(CODA_NB_DATA)
export CODA_NB_DATA
endif

# numba keeps the kernels of a notebook in IPython's cache, which goes stale when a kernel that they call changes.
FRESH_KERNELS := rm -rf .cache/ipython && XDG_CACHE_HOME="$(CURDIR)/.cache"

.PHONY: demo test oldest lab export outputs api check quarto docs docs-test bench

demo: $(VENV)/report.installed
	$(BIN)/coda-nb report --out demo --force

# All tests and notebooks, or some: make test ARGS="tests/zeros nbs/guide/zeros.ipynb"
# The timeout keeps one worker's idle BLAS threads from spinning on the core of another.
test: $(VENV)/dev.installed
	$(BIN)/python -m compileall -q coda_nb
	$(FRESH_KERNELS) OPENBLAS_THREAD_TIMEOUT=4 \
		$(BIN)/pytest --nbmake --nbmake-timeout=600 -n auto --maxprocesses=4 --dist=loadgroup $(ARGS)

# The same with every dependency at its lower bound, in an environment of its own.
oldest:
	mkdir -p .cache
	$(PYTHON) tests/package/oldest.py > .cache/oldest.txt
	$(MAKE) test VENV=.cache/oldest INSTALL_OPTIONS="--constraint .cache/oldest.txt"

lab: $(VENV)/dev.installed
	$(BIN)/jupyter-lab nbs

# Export leaves the module of a deleted notebook behind, so the generated files go first.
export: $(VENV)/dev.installed
	find coda_nb -name '*.py' ! -name __init__.py -delete
	$(BIN)/nbdev-export

# Run notebooks and store their outputs: make outputs NBS=nbs/guide/zeros.ipynb
outputs: $(VENV)/dev.installed
	@test -n "$(strip $(NBS))" || { echo "Name the notebooks to run: make outputs NBS=nbs/guide/zeros.ipynb" >&2; exit 1; }
	$(FRESH_KERNELS) TQDM_DISABLE=1 $(BIN)/jupyter-execute --inplace $(NBS)
	$(BIN)/nbdev-clean --fname nbs

# Pin the public names and signatures as they are now.
api: $(VENV)/dev.installed
	PYTHONPATH=tests $(BIN)/python tests/package/public_api.py > tests/package/public_api.txt

check: $(VENV)/dev.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# Only the site needs Quarto: the one that `make quarto` installs from conda-forge, or else the one on PATH.
# conda-forge's build looks for its fast HTML parser in the wrong place unless it is told.
QUARTO_HOME := $(CURDIR)/.cache/quarto
ifneq ($(wildcard $(QUARTO_HOME)/bin/quarto),)
WITH_QUARTO := micromamba run --prefix "$(QUARTO_HOME)" env QUARTO_DENO_DOM="$(wildcard $(QUARTO_HOME)/lib/deno_dom.*)"
endif

quarto:
	micromamba create --yes --quiet --prefix "$(QUARTO_HOME)" --channel conda-forge "quarto>=1.9,<2"

docs:
	@$(WITH_QUARTO) sh -c 'command -v quarto' > /dev/null || { \
		echo "The site needs Quarto 1.9 or later. Install it from https://quarto.org/docs/get-started/,"; \
		echo "or with 'make quarto' if you have micromamba. Then run 'make docs' again."; exit 1; } >&2
	$(MAKE) $(VENV)/dev.installed
	rm -rf _site .quarto reference
	$(WITH_QUARTO) quarto render
	@echo "The site is at _site/index.html."

# Open every page that `make docs` built in Chromium, and try nbdev-docs on a few notebooks.
docs-test: $(VENV)/dev.installed
	$(WITH_QUARTO) $(BIN)/pytest -m quarto tests/site $(ARGS)

bench: $(VENV)/dev.installed $(VENV)/bench.installed
	$(BIN)/python benchmarks/run.py $(ARGS)
	$(MAKE) outputs NBS=nbs/guide/benchmarks.ipynb

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/%.installed: settings.ini setup.py | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet $(INSTALL_OPTIONS) --editable ".[$*]"
	touch $@
