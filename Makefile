PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test test-windows test-versions lint bench lock clean

run: $(READY)
	$(BIN)/wrm solve sample_instances/paper_case

test: $(READY)
	$(BIN)/pytest -q -n auto

# The tests of what differs by platform, with a Windows Python under Wine. See docs/windows.md.
test-windows: $(READY)
	.ci/wine -m pytest -q -n 2 tests/cli tests/workflows/test_batch*.py tests/planning/test_solvers.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# make bench FIRES=some/folder ARGS='--baseline 10'; see docs/performance.md.
bench: $(READY)
	$(BIN)/python -m benchmarks.speed $(FIRES) $(ARGS)

# Needs uv. Run it after changing the dependencies in pyproject.toml.
lock:
	uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements-dev.txt

clean:
	rm -rf .venv build dist

$(READY): pyproject.toml requirements-dev.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wrm needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements-dev.txt
	$(BIN)/pip install --quiet --no-deps -e .
	touch $@
