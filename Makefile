# Every target sets itself up: uv goes into .tools/, and the locked packages into .venv/.
PYTHON ?= python3
UV := .tools/bin/uv
BIN := .venv/bin
READY := .venv/.synced

# Tests start many processes, and without cached bytecode each would compile every library again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench soak install

demo: $(READY)
	@$(BIN)/convener demo

test: $(READY)
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)
	$(UV) sync --quiet --frozen --all-extras --group bench --python .tools/bin/python
	$(BIN)/python -m tests.bench $(ONLY)

soak: $(READY)
	$(BIN)/python -m tests.walk.soak
	$(BIN)/python -m tests.processes.soak

install: $(READY)

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv

$(READY): pyproject.toml uv.lock | $(UV)
	$(UV) sync --quiet --frozen --all-extras --python .tools/bin/python
	@touch $@
