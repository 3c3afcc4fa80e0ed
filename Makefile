# `make demo` and `make test` set up all that they need, system packages included.
#
# They use passagemath in the virtual environment .venv. With SAGE=system they use the system's
# SageMath instead, from .venv-system, and leave that installation as it is.

SAGE ?= passagemath
PYTHON ?= python3

ifeq ($(SAGE),system)
VENV := .venv-system
EXTRAS := test,dask
else
VENV := .venv
EXTRAS := passagemath,plot,test,dask
endif

SOURCES := pyproject.toml setup.py $(shell find sage_kedlaya -type f -not -name '*.pyc' -not -name '*.so')

.PHONY: demo test docs benchmark soak clean

demo: $(VENV)/installed
	$(VENV)/bin/sage-kedlaya zeta --field 3^100 "y^2 = x^6 + a*x^3 + x + a^7"

test: $(VENV)/installed
	$(VENV)/bin/pytest
	$(VENV)/bin/python tests/doctests.py

docs: $(VENV)/installed
	$(VENV)/bin/pip install --quiet sphinx
	$(VENV)/bin/sphinx-build -W --keep-going doc doc/_build

benchmark: $(VENV)/installed
	$(VENV)/bin/python benchmarks/run.py $(ARGS)

soak: $(VENV)/installed
	$(VENV)/bin/python tests/soak.py $(ARGS)

$(VENV)/created:
	sh tools/system-packages.sh $(SAGE)
ifeq ($(SAGE),system)
	sage -python -m venv --system-site-packages $(VENV)
else
	$(PYTHON) -m venv $(VENV)
endif
	touch $@

$(VENV)/installed: $(VENV)/created $(SOURCES)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check ".[$(EXTRAS)]"
	touch $@

clean:
	rm -rf .venv .venv-system .tox build dist doc/_build *.egg-info
