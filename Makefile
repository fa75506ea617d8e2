# Each target sets up what it needs in $(VENV). Python 3.11 or later: make demo PYTHON=python3.12
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint charts wheel bench gallery notebooks

demo: $(VENV)/.base
	$(BIN)/hxcorr size examples/kerosene_cooler.toml

test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

charts: $(VENV)/.base
	$(BIN)/hxfit fit --check charts
	$(BIN)/hxfit validate charts

wheel: $(VENV)/.dev
	bash .ci/try-wheel $(BIN)/python

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks

gallery: $(VENV)/.base
	$(BIN)/hxfit validate charts --gallery docs/gallery

notebooks: $(VENV)/.dev
	$(BIN)/python notebooks/refresh.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hxcorr needs Python 3.11 or later: set PYTHON.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e '.[dev]'
	@touch $@ $(VENV)/.base
