"""Prepares the built layer for a fast cold start: less to parse and import, and bytecode for everything."""

import compileall
import gzip
import json
import re
import shutil
import sys
from pathlib import Path
from py_compile import PycInvalidationMode
from typing import Any

SERVICES = ("dynamodb", "s3", "ssm")
UNUSED = ("bin", "**/__pycache__", "**/*.so", "**/*.pyd", "botocore/data/*/*/examples-1.json")


def slim(layer: Path) -> None:
    data = layer / "botocore" / "data"
    for folder in data.iterdir():
        if folder.is_dir() and folder.name not in SERVICES:
            shutil.rmtree(folder)
    # Compiled modules are the build machine's, not Lambda's. Each has a twin in pure Python.
    for path in [path for pattern in UNUSED for path in layer.glob(pattern)]:
        shutil.rmtree(path) if path.is_dir() else path.unlink()

    endpoints = json.loads((data / "endpoints.json").read_bytes())
    for partition in endpoints["partitions"]:
        partition["services"] = {name: it for name, it in partition["services"].items() if name in SERVICES}
    _write(data / "endpoints.json", endpoints)
    for packed in data.glob("*/*/*.json.gz"):
        _write(
            packed.with_suffix(""),
            json.loads(gzip.decompress(packed.read_bytes()), object_hook=_undocumented),
        )
        packed.unlink()
    _import_on_use(layer / "ask_sdk_model/services/service_client_factory.py")

    # A zip does not keep the times that ordinary bytecode is checked against.
    mode = PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir(layer, ddir="/opt/python", quiet=1, workers=0, invalidation_mode=mode):
        sys.exit("Part of the layer does not compile.")


def _import_on_use(path: Path) -> None:
    """The ASK SDK imports all its service clients at once. Each import moves to where it is needed."""
    source = path.read_text()
    for line, client in re.findall(r"^(from \.\w+ import (\w+ServiceClient))$", source, re.MULTILINE):
        source = source.replace(f"{line}\n", "").replace(f"return {client}(", f"{line}; return {client}(")
    path.write_text(source)


def _undocumented(part: dict[str, Any]) -> dict[str, Any]:
    return part | {"documentation": ""} if isinstance(part.get("documentation"), str) else part


def _write(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, separators=(",", ":")))


if __name__ == "__main__":
    slim(Path(sys.argv[1]))
