PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-oldest wheels lint install

demo: .venv/installed
	$(BIN)/xtreme demo

# BLAS's idle threads would spin on the other worker's core.
test: .venv/installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder -q

# The oldest version of each library that pyproject.toml allows, in an environment of its own.
OLDEST_TESTS ?= tests/cli tests/store tests/sources tests/reports tests/jobs/intake tests/jobs/service/test_cron.py \
	tests/models/test_compiled.py tests/models/test_cluster.py tests/test_settings.py
test-oldest: $(BIN)/uv
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && export VIRTUAL_ENV="$$scratch/venv" && \
	$(BIN)/uv venv --quiet --python $(BIN)/python "$$VIRTUAL_ENV" && \
	$(BIN)/uv pip install --quiet --resolution lowest-direct -e ".[postgres,cluster]" && \
	$(BIN)/uv pip install --quiet -c constraints.txt cronsim hypothesis playwright pytest && \
	"$$VIRTUAL_ENV/bin/xtreme" demo --firms 40 --folder "$$scratch/demo" >/dev/null && \
	"$$VIRTUAL_ENV/bin/pytest" -q $(OLDEST_TESTS)

# Fails unless every pin has a wheel on every platform that tools/build_backend.py lets through.
wheels: $(BIN)/uv
	for platform in x86_64-manylinux_2_28 aarch64-manylinux_2_28 aarch64-apple-darwin x86_64-pc-windows-msvc; do \
		for python in 3.11 3.12 3.13 3.14; do \
			$(BIN)/uv pip compile --quiet pyproject.toml --extra postgres --extra cluster -c constraints.txt \
				--only-binary :all: --python-platform $$platform --python-version $$python >/dev/null || exit 1; \
		done; \
	done

# The root folder is the package, so mypy needs to reach it under the package's name.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && ln -s "$(CURDIR)" "$$scratch/xtreme" && cd "$$scratch" && \
	"$(CURDIR)/$(BIN)/mypy" --config-file xtreme/pyproject.toml --cache-dir "$(CURDIR)/.mypy_cache" \
		-m xtreme $(foreach module,$(basename $(wildcard [a-z]*.py)),-m xtreme.$(module)) \
		$(foreach package,cli jobs reports sources store migrations seeds settings models ratings,-p xtreme.$(package)) && \
	PYTHONPATH=. "$(CURDIR)/$(BIN)/lint-imports" xtreme/pyproject.toml --no-cache

install: .venv/installed

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(BIN)/uv: | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	touch $@

# Most installed modules are never imported, so Python is left to compile those that are.
.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt -e ".[dev]"
	touch $@ .venv/installed
