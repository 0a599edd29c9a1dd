"""What an import makes of a zip: each resource is built, or fails with its first error."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from typing import Any

from ._shape import Json, ValidationError, array, check, require, text
from ._state import Files

MAX_UNPACKED_BYTES = 200_000_000
_MODEL = re.compile(r"interactionModels/custom/([a-z]{2}-[A-Z]{2})\.json")
_SAMPLES = {"name": text(1000), "samples?": array(str), ...: ...}
LANGUAGE_MODEL = {
    "invocationName": text(50),
    "intents": array(_SAMPLES | {"slots?": array(_SAMPLES)}, 1),
    ...: ...,
}
_INTERFACE = {"type": str, "packages?": array({"id": str, ...: ...}), ...: ...}
_WIDGET_LISTING = {"metadata": {"iconUri": text(2000), "previews": array(text(2000), 1), ...: ...}, ...: ...}
_MANIFEST = {
    "publishingInformation": {"locales": dict, ...: ...},
    "apis?": {"custom?": {"interfaces?": array(_INTERFACE), ...: ...}, ...: ...},
    ...: ...,
}


def build(archive: bytes | None, action: str, *, strict: bool) -> tuple[Files, Json]:
    """The package's files, and the import's final status."""
    try:
        files = _unzip(archive)
    except ValidationError as error:
        return {}, {"status": "FAILED", "errors": _as_messages(str(error)), "skill": {"resources": []}}
    builders: dict[str, Callable[[], list[str]]] = {"Manifest": partial(_check_manifest, files, strict)}
    for path in files:
        model = _MODEL.fullmatch(path)
        if model:
            locale = model[1]
            builders[f"InteractionModel.{locale}"] = partial(_check_model, files, path)
    resources = []
    for name, builder in builders.items():
        try:
            outcome = {"status": "SUCCEEDED", "warnings": _as_messages(*builder())}
        except ValidationError as error:
            outcome = {"status": "FAILED", "errors": _as_messages(str(error))}
        resources.append({"name": name, "action": action} | outcome)
    failed = any(each["status"] == "FAILED" for each in resources)
    for each in resources:
        if failed and each["status"] == "SUCCEEDED":
            each["status"] = "ROLLBACK_SUCCEEDED"
    return files, {"status": "FAILED" if failed else "SUCCEEDED", "skill": {"resources": resources}}


def _as_messages(*messages: str) -> list[Json]:
    return [{"message": message} for message in messages]


def _unzip(content: bytes | None) -> Files:
    require(content is not None, "Nothing can be downloaded from the location")
    try:
        with zipfile.ZipFile(io.BytesIO(content or b"")) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            unpacked_bytes = sum(entry.file_size for entry in entries)
            require(unpacked_bytes <= MAX_UNPACKED_BYTES, "The package is too large")
            files = {entry.filename: archive.read(entry) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise ValidationError("The package is not a zip file") from None
    require("skill.json" in files, "skill.json is not at the root of the zip file")
    return files


def _read(files: Files, path: str, shape: Any) -> Any:
    require(path in files, f"{path} is not in the package")
    try:
        value = json.loads(files[path].decode("utf-8-sig"))
    except (ValueError, RecursionError):
        raise ValidationError(f"{path} is not JSON in UTF-8") from None
    check(value, shape, f"{path}: $")
    return value


def _check_manifest(files: Files, strict: bool) -> list[str]:
    manifest = _read(files, "skill.json", {"manifest": _MANIFEST, ...: ...})["manifest"]
    locales = manifest["publishingInformation"]["locales"]
    require(locales, "The manifest needs at least one locale")
    for locale, listing in locales.items():
        check(listing, {"name": text(1000), "smallIconUri?": str, "largeIconUri?": str, ...: ...}, locale)
        for uri in (listing.get("smallIconUri", ""), listing.get("largeIconUri", "")):
            require(not uri.startswith("file://") or uri[7:] in files, f"{uri} is not in the package")
    interfaces = manifest.get("apis", {}).get("custom", {}).get("interfaces", [])
    for interface in interfaces:
        for package in interface.get("packages", []):
            folder = f"dataStorePackages/{package['id']}/"
            _check_widget(files, folder)
            if strict:
                _check_widget_images(files, folder)
    return []


def _check_widget(files: Files, folder: str) -> None:
    shape = {"manifest": {"presentationDefinitions": array({"url": str, ...: ...}, 1), ...: ...}, ...: ...}
    for definition in _read(files, folder + "manifest.json", shape)["manifest"]["presentationDefinitions"]:
        links = _read(
            files, folder + definition["url"], {"documentUrl": str, "datasourceUrl?": str, ...: ...}
        )
        for name in links.keys() & {"documentUrl", "datasourceUrl"}:
            _read(files, folder + links[name], dict)


def _check_widget_images(files: Files, folder: str) -> None:
    path = folder + "manifest.json"
    shape = {"publishingInformation": {"locales": dict, ...: ...}, ...: ...}
    locales = _read(files, path, shape)["publishingInformation"]["locales"]
    require(locales, f"{path} needs at least one locale")
    for locale, listings in locales.items():
        check(listings, array(_WIDGET_LISTING, 1), f"{path}: {locale}")


def _check_model(files: Files, path: str) -> list[str]:
    shape = {"interactionModel": {"languageModel": LANGUAGE_MODEL, ...: ...}, ...: ...}
    intents = _read(files, path, shape)["interactionModel"]["languageModel"]["intents"]
    for intent in intents:
        slots = {slot["name"] for slot in intent.get("slots", [])}
        for sample in intent.get("samples", []):
            for slot in re.findall(r"{(\w+)}", sample):
                require(
                    slot in slots, f'The sample "{sample}" of {intent["name"]} has the unknown slot {slot}'
                )
    names = {intent["name"] for intent in intents}
    return [] if "AMAZON.StopIntent" in names else ["AMAZON.StopIntent is missing; certification needs it"]
