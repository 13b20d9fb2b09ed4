PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# The tests start wrm hundreds of times, and each start would compile it anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run serve test test-windows test-versions test-3.12 test-3.13 test-lowest lint messages bench lock clean

run: $(READY)
	$(BIN)/wrm solve sample_instances/paper_case

# The browser interface, on copies of the samples.
serve: $(READY)
	test -d demo || cp -R sample_instances demo
	$(BIN)/wrm serve demo

test: $(READY)
	$(BIN)/pytest -q -n auto

# The tests of what differs by platform, with a Windows Python under Wine. See docs/windows.md.
test-windows: $(READY)
	.ci/wine -m pytest -q -n 2 tests/cli tests/workflows/test_batch*.py \
		--ignore tests/cli/test_replay.py --ignore tests/cli/test_typed_values.py \
		tests/planning/test_solvers.py::test_a_solver_hands_over_its_best_solution_at_the_time_limit

# The whole suite on Python 3.12, on 3.13, and at the lowest declared versions. Needs uv, which
# finds or fetches those Pythons. ARGS goes to pytest.
ENVS ?= .venv/versions
test-versions: test-3.12 test-3.13 test-lowest

test-3.12 test-3.13: test-%:
	uv venv --quiet --allow-existing --python $* $(ENVS)/$*
	uv pip install --quiet --python $(ENVS)/$* -r requirements-dev.txt -e .
	$(ENVS)/$*/bin/pytest -q -n auto $(ARGS)

test-lowest:
	uv venv --quiet --allow-existing --python 3.11 $(ENVS)/lowest
	uv pip compile pyproject.toml --extra highs --extra dask --extra web --extra gis --python-version 3.11 \
		--resolution lowest-direct --quiet >$(ENVS)/lowest/pins.txt
	uv pip install --quiet --python $(ENVS)/lowest -r $(ENVS)/lowest/pins.txt -e . \
		babel hatchling hypothesis playwright pytest pytest-xdist
	$(ENVS)/lowest/bin/pytest -q -n auto $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 wrm_cli/system.py

# Brings the .po files up to date, and lists what is left to translate. See docs/languages.md.
messages: $(READY)
	$(BIN)/python -m translating

# make bench FIRES=some/folder ARGS='--baseline 10', or SUITE=pairs; see docs/performance.md.
SUITE ?= speed
bench: $(READY)
	$(BIN)/python -m benchmarks.$(SUITE) $(FIRES) $(ARGS)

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
	$(BIN)/python -m wrm_cli.planning.kernels
	touch $@
