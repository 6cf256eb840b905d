PYTHON ?= python3
BIN := .venv/bin
PACKAGES := tariffs ingest extract catalog tariffbook
DEMO := build/demo-catalog
BENCHMARKS := ingest billing commands api ocr batch

.PHONY: demo test lint bench clean

demo: .venv/installed
	rm -rf $(DEMO)
	$(BIN)/tariffbook ingest fixtures/sample-filing.pdf --catalog $(DEMO)
	$(BIN)/tariffbook diff SGS-74 SGS-76 --catalog $(DEMO)
	$(BIN)/tariffbook bill dep/SGS --kwh 2350 --from 2023-01-01 --to 2023-01-31 --catalog $(DEMO)

test: .venv/installed-dev
	$(BIN)/pytest -n auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# An installed package is compiled, so the timings are taken with compiled sources too.
bench: .venv/installed-dev
	$(BIN)/python -m compileall -q $(PACKAGES)
	for name in $(BENCHMARKS); do $(BIN)/python -m benchmarks.$$name || exit; echo; done

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e '.[dev]'
	touch .venv/installed $@
