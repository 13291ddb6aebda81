# Every target sets up what it needs in .venv. `make VENV=path …` uses another environment.
VENV ?= .venv
PYTHON ?= python3
BIN := $(abspath $(VENV))/bin
READY := $(VENV)/.ready
export PATH := $(BIN):$(PATH)

.PHONY: test quick lint generate current demo bench soak fuzz compiled old-sqlite old-sqlite-library

test: compiled
	$(BIN)/pytest -n auto --dist worksteal

# The rules, tables and XML, and one way through each step of a day. No PostgreSQL, browser or property test.
QUICK := catalogue config rules tables reference ledger feedback releases iso20022/test_mapping.py \
	intake/test_intake.py intake/test_order.py delivery/test_command.py monitoring/test_status.py book/test_book.py

quick: compiled
	$(BIN)/pytest -q -n auto --dist worksteal -m 'not hypothesis' -k 'not postgresql and not test_against_' \
		$(addprefix tests/,$(QUICK)) $(ARGS)

# The SQLite of RHEL 9, loaded ahead of the system's. That one stays behind it, since Python may have been linked to
# `sqlite3_serialize`, which the old one lacks and the product never calls.
OLD_SQLITE := $(abspath $(VENV))/sqlite-3.34
SYSTEM_SQLITE = $(shell ldd $$($(BIN)/python -c 'import _sqlite3; print(_sqlite3.__file__)') | awk '/libsqlite3/ {print $$3}')
ON_THE_LEDGER := ledger intake delivery feedback monitoring audit book corrections importing reconciliation releases

old-sqlite: compiled old-sqlite-library
	SUBMIT_EXPECTED_SQLITE=3.34 LD_PRELOAD="$(OLD_SQLITE)/lib/libsqlite3.so.0 $(SYSTEM_SQLITE)" \
		$(BIN)/pytest -q -n auto --dist worksteal -k 'not postgresql' $(addprefix tests/,$(ON_THE_LEDGER)) $(ARGS)

old-sqlite-library: $(READY)
	test -d $(OLD_SQLITE)/lib || micromamba create -y -q -p $(OLD_SQLITE) -c conda-forge --no-deps sqlite=3.34.0

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	$(BIN)/mypy

GENERATED := xsd generated docs/reference/fields.md docs/reference/rules.md
INTO := .

generate: $(READY)
	mkdir -p $(INTO)/docs/reference
	rm -f $(INTO)/xsd/*.xsd $(INTO)/generated/*.py
	$(BIN)/python -m submit.iso20022.schema_writer $(INTO)/xsd
	@# One at a time: the UK's schemas have the EU's namespaces, and xsdata would merge them.
	cd $(INTO) && for schema in xsd/*.xsd; do $(BIN)/xsdata generate $$schema --package generated --slots --no-eq \
		--no-repr --ignore-patterns --docstring-style Blank --max-line-length 120 || exit; done
	@# xsdata's own __init__ would import every message whenever one is needed.
	echo '"""The dataclasses that `make generate` writes from xsd/."""' > $(INTO)/generated/__init__.py
	$(BIN)/python -m submit.rules.pages $(INTO)/docs/reference

# It writes elsewhere, so that it can run beside the tests.
current: $(READY)
	rm -rf .generate_cache
	$(MAKE) generate INTO=.generate_cache
	@for path in $(GENERATED); do diff -rq -x __pycache__ $$path .generate_cache/$$path \
		|| { echo "That is stale. Run 'make generate' and commit what it changes."; exit 1; }; done

demo: $(READY)
	$(BIN)/python samples/demo.py demo

bench: compiled
	$(BIN)/python -m bench $(ARGS)

soak: compiled
	$(BIN)/python -m tests.soak $(ARGS)
	$(BIN)/python -m tests.operator_play

fuzz: $(READY)
	$(BIN)/pip install --quiet atheris
	$(BIN)/python fuzz/run.py $(ARGS)

# As an installed package is, even where PYTHONDONTWRITEBYTECODE is set: these start the command hundreds of times.
compiled: $(READY)
	@$(BIN)/python -m compileall -q src generated

$(READY): pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
