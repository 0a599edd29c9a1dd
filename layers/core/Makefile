# For `sam build`. The bytecode has to come from the runtime's own version of Python.
PYTHON ?= python3.13

build-CoreLayer:
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --no-compile --no-deps --require-hashes \
		--requirement requirements.txt --target "$(ARTIFACTS_DIR)/python"
	cp -R homeboard "$(ARTIFACTS_DIR)/python/"
	PYTHONWARNINGS=ignore $(PYTHON) slim.py "$(ARTIFACTS_DIR)/python"
