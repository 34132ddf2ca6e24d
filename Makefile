# Needs only Python 3.11 and make. Everything is installed into .venv.
PYTHON ?= $(shell command -v python3.11 || command -v python3)
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check

.PHONY: demo test slow-tests proofs lint package lowest theorems certificates benchmarks mutation clean

demo: .venv/base
	mkdir -p build
	$(BIN)/certify schedule examples/les-miserables.csv -m 6 -o build/les-miserables.json
	$(BIN)/python -m checkers build/les-miserables.json

# Measuring coverage triples a test's time, so only those that cover the checker run under it.
# Many tests start a process, which would compile the sources anew where Python keeps no bytecode.
test: .venv/dev
	$(BIN)/python -m compileall -q -j 0 certify checkers tools
	$(BIN)/pytest -n 2 -q --dist worksteal --cov --cov-report=term-missing:skip-covered \
		--cov-fail-under=100 -m covering tests/checker tests/test_corpus.py
	$(BIN)/pytest -n 2 -q --dist worksteal -m "not covering and not slow" \
		--deselect tests/coq/test_agreement.py

slow-tests: .venv/dev
	$(BIN)/pytest -n 2 -q --dist worksteal -m slow

# Needs Coq 8.16 as well.
proofs: .venv/dev
	CERTIFY_PROOFS=all $(BIN)/pytest -n 2 -q tests/coq

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

package: .venv/dev
	$(BIN)/python -m tools.try_package

lowest:
	$(PYTHON) -m tools.lowest $(or $(TESTS),-n 2)

theorems: .venv/dev
	CERTIFY_THEOREMS=all $(BIN)/pytest -n 2 -q tests/theorems

certificates: .venv/dev
	$(BIN)/python -m tools.corpus
	$(BIN)/python -m tests.checker.pinned

mutation: .venv/dev
	rm -rf mutants
	$(BIN)/python -m tools.mutation

# PUBLIC=folder adds the published files that are below it.
benchmarks: .venv/dev .venv-peers/installed
	for area in equitable teams folds release optima packing rounding cases blocks hunting reading checking coq; do \
		$(BIN)/python -m benchmarks.$$area $(PUBLIC) || exit 1; \
	done

clean:
	rm -rf .venv .venv-peers .venv-lowest build dist mutants

.venv/base: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) -e .
	touch $@

.venv/dev: .venv/base
	$(BIN)/python $(PIP) -e ".[dev]"
	touch $@

.venv-peers/installed:
	$(PYTHON) -m venv .venv-peers/main
	.venv-peers/main/bin/python $(PIP) ortools passagemath-graphs passagemath-modules prtpy
	$(PYTHON) -m venv .venv-peers/fairpyx
	.venv-peers/fairpyx/bin/python $(PIP) "fairpyx>=0.1"
	touch $@
