"""The scripts that build the layer and the functions, for `sam build` and for `homeboard deploy`."""

import importlib.util
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from homeboard_cli import bundled
from homeboard_cli.deployment import sam
from tests.support.ministack import TOOLS

LAYER = bundled.ROOT / "layers/core"
SDK = Path(importlib.util.find_spec("ask_sdk_model").origin).parent
FACTORY = (SDK / "services/service_client_factory.py").read_text()

import_on_use = runpy.run_path(LAYER / "slim.py")["import_on_use"]


def test_the_sdks_imports_move_to_where_they_are_used():
    rewritten = import_on_use(FACTORY)
    assert "\nfrom .ups import" not in rewritten
    assert "from .ups import UpsServiceClient; return UpsServiceClient(" in rewritten


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\nfrom .", "\nfrom ask_sdk_model.services."),
        ("from .ups import UpsServiceClient", "from .ups import (UpsServiceClient)"),
        ("from .datastore import DatastoreServiceClient", "from .datastore import *"),
        ("return UpsServiceClient(", "client = UpsServiceClient("),
        ("class ServiceClientFactory(", "DEFAULT = UpsServiceClient\nclass ServiceClientFactory("),
        ("ServiceClient", "Client"),
    ],
)
def test_the_build_fails_when_the_sdk_no_longer_fits_the_rewrite(old, new):
    with pytest.raises(SystemExit, match="has changed"):
        import_on_use(FACTORY.replace(old, new))


def test_no_requirement_of_the_layer_has_a_marker():
    """pip reads markers against the Python that builds, and not against --python-version."""
    assert ";" not in (LAYER / "requirements.txt").read_text()


def test_the_build_is_for_the_templates_runtime():
    runtime = bundled.template()["Globals"]["Function"]["Runtime"]
    assert runtime == "python{}.{}".format(*sam.LAMBDA_PYTHON)
    assert f'LAMBDA_PYTHON = "{runtime.removeprefix("python")}"' in (LAYER / "build_layer.py").read_text()


def test_only_sam_is_needed_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert "SAM CLI" in sam.missing_tools()[0]
    (tmp_path / "sam").symlink_to(sys.executable)  # It answers --version.
    assert sam.missing_tools() == []


def test_a_python_of_another_version_is_not_taken_for_lambdas(monkeypatch, tmp_path):
    monkeypatch.setattr(sam, "LAMBDA_PYTHON", (3, 99))
    monkeypatch.setenv("PATH", str(tmp_path))
    (tmp_path / "python3.13").symlink_to(sys.executable)
    assert sam.lambda_python() is None


@pytest.mark.full
def test_a_python_without_pip_builds_with_bytecode_from_the_one_on_the_path(monkeypatch, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    monkeypatch.setenv("PATH", str(TOOLS / "runtime/bin"))
    compiler = sam.lambda_python()
    monkeypatch.setattr(sam, "lambda_python", lambda: compiler)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "env/bin/python"))
    sam.build(tmp_path / "project")
    layer = tmp_path / "project/layers/core/python"
    assert (layer / "botocore/__pycache__/session.cpython-313.pyc").exists()
    assert (tmp_path / "project/lambda/homeboard_functions/__pycache__/log.cpython-313.pyc").exists()
    assert list(layer.rglob("*.so")) == []
    language_files = layer.glob("homeboard/languages/**/*.*")
    assert {path.suffix for path in language_files if path.parent.name != "__pycache__"} == {".py"}
