# For `sam build`. Lambda's disk is read-only, so without shipped bytecode every cold start would compile.
PYTHON ?= python3.13

build-SkillFunction build-SmartHomeFunction build-ApiFunction build-PushFunction:
	cp -R homeboard_functions "$(ARTIFACTS_DIR)/"
	find "$(ARTIFACTS_DIR)" -name __pycache__ -prune -exec rm -r {} +
	$(PYTHON) -m compileall -q --invalidation-mode unchecked-hash -d /var/task "$(ARTIFACTS_DIR)"
