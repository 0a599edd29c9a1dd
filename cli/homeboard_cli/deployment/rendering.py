"""The skill package for one deployment: its locales, endpoints, permissions, widgets and images."""

import hashlib
import json
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from homeboard.image_bucket import MAX_BYTES, media_type_of
from homeboard.jsontext import Json, dig, list_at
from homeboard.languages import language_of
from homeboard.lists.mirror import READ, WRITE
from homeboard_cli import bundled, widget_packages
from homeboard_cli.console import CommandError
from homeboard_cli.deployment import interaction_model, invocation, listings
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.skills.package import MANIFEST, Package, read_folder

PLACEHOLDER = "https://example.com/"
STAND_IN_OUTPUTS = {
    "ApiUrl": "https://example.com",
    "SkillFunctionArn": "arn:aws:lambda:us-east-1:000000000000:function:SkillFunction",
    "SmartHomeFunctionArn": "arn:aws:lambda:us-east-1:000000000000:function:SmartHomeFunction",
}

# Any permission makes Amazon issue a skill's credentials. This one needs no other API and no endpoint.
_FIRST_PERMISSION = "alexa::alerts:reminders:skill:readwrite"
_DOCUMENT = "documents/document.json"
_MODEL = "interactionModels/custom/{}.json"
_LIST_EVENTS = [
    f"{what}_{change}" for what in ("ITEMS", "LIST") for change in ("CREATED", "UPDATED", "DELETED")
]


def first_package(config: DeployConfig) -> Package:
    """Enough to get the skill's id and credentials.

    It has no endpoint, since Amazon checks that it may call each. The whole package drops the permission.
    """
    package, manifest = _base(config)
    manifest["apis"] = {"custom": {}}
    manifest["permissions"] = [{"name": _FIRST_PERMISSION}]
    del manifest["events"]
    return package | {MANIFEST: _renamed(encode({"manifest": manifest}), config)}


def whole_package(config: DeployConfig, outputs: Mapping[str, str]) -> tuple[Package, dict[str, bytes]]:
    """The package, and by their names the images that it expects under /v1/assets."""
    package, manifest = _base(config)
    apis, images = manifest["apis"], dict[str, bytes]()
    apis["custom"]["endpoint"] = manifest["events"]["endpoint"] = {"uri": outputs["SkillFunctionArn"]}
    apis["smartHome"]["endpoint"] = {"uri": outputs["SmartHomeFunctionArn"]}
    folders = widget_packages.find(tuple(map(Path, config.widgets)))
    if not config.cameras:
        del apis["smartHome"]
        manifest["permissions"] = []
        folders = {name: each for name, each in folders.items() if each != widget_packages.BUNDLED / "Camera"}
    if config.amazons_lists:
        apis["householdList"] = {}
        manifest["permissions"] += [{"name": READ}, {"name": WRITE}]
        manifest["events"]["subscriptions"] += [{"eventName": name} for name in _LIST_EVENTS]
    for interface in apis["custom"]["interfaces"]:
        if "packages" in interface:
            interface["packages"] = [{"id": name} for name in sorted(folders)]
    for name, folder in folders.items():
        widget = _Widget(folder, f"{outputs['ApiUrl']}/v1/assets/", images).render(config.locales)
        if folder.parent == widget_packages.BUNDLED:  # An empty List says how to add an item.
            widget[_DOCUMENT] = _renamed(widget[_DOCUMENT], config)
        package |= {f"dataStorePackages/{name}/{path}": content for path, content in widget.items()}
    return package | {MANIFEST: _renamed(encode({"manifest": manifest}), config)}, images


def untranslated_widgets(config: DeployConfig) -> list[str]:
    """Return a warning for each of the user's widgets that is listed in another language than a locale's.

    `whole_package` must have accepted the widgets.
    """
    warnings = []
    for name, folder in widget_packages.by_id(tuple(map(Path, config.widgets))).items():
        manifest = json.loads((folder / "manifest.json").read_bytes())
        for locale in config.locales:
            nearest = _nearest_locale(locale, manifest["publishingInformation"]["locales"])
            if _language_code(nearest) != _language_code(locale):
                warnings.append(
                    f"The widget {name} has no listing for {locale}, "
                    f"so the gallery shows the one for {nearest}. "
                    f"Add {locale} to publishingInformation.locales in {folder / 'manifest.json'}."
                )
    return warnings


def write_folder(package: Package, folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    for name, content in package.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def _base(config: DeployConfig) -> tuple[Package, Json]:
    source = read_folder(bundled.ROOT / "skill-package")
    manifest = json.loads(source[MANIFEST])["manifest"]
    listings.localize_skill(manifest, config.locales)
    if config.privacy_url:
        for policy in manifest["privacyAndCompliance"]["locales"].values():
            policy["privacyPolicyUrl"] = config.privacy_url
    icons = {
        name: content for name, content in source.items() if f"file://{name}".encode() in source[MANIFEST]
    }
    models = {
        _MODEL.format(locale): _renamed(encode(interaction_model.model_for(locale)), config)
        for locale in config.locales
    }
    return icons | models, manifest


def _renamed(content: bytes, config: DeployConfig) -> bytes:
    """An invocation name has no character that JSON or APL would need escaped."""
    return invocation.renamed(content.decode(), config.invocation_name).encode()


class _Widget:
    """An image that the manifest names by a path in the folder is hosted. A placeholder gets ours."""

    def __init__(self, folder: Path, assets_url: str, images: dict[str, bytes]) -> None:
        self._folder = folder
        self._assets_url = assets_url
        self._images = images
        self._files = read_folder(folder)
        self._hosted: set[str] = set()

    def render(self, locales: list[str]) -> Package:
        manifest = json.loads(self._files["manifest.json"])
        if self._folder.parent == widget_packages.BUNDLED:
            listings.localize_widget(manifest, locales)
        given = dig(manifest, "publishingInformation", "locales")
        if not isinstance(given, dict) or not given:
            raise CommandError(f"{self._folder / 'manifest.json'} needs publishingInformation.locales.")
        if not all(list_at(given, locale) for locale in given):
            raise CommandError(
                f"In {self._folder / 'manifest.json'}, each locale needs an array of listings."
            )
        for locale in given:
            for listing in list_at(given, locale):
                self._host_images(listing, locale)
        nearest = {locale: given[_nearest_locale(locale, given)] for locale in locales}
        manifest["publishingInformation"]["locales"] = nearest
        kept = {name: content for name, content in self._files.items() if name not in self._hosted}
        return kept | {"manifest.json": encode(manifest)}

    def _host_images(self, listing: Any, locale: str) -> None:
        metadata = dig(listing, "metadata")
        if not isinstance(metadata, dict):
            raise CommandError(f"In {self._folder / 'manifest.json'}, each listing needs a metadata object.")
        metadata["iconUri"] = self._public(metadata.get("iconUri"), "board-icon-450.png", locale)
        previews = list_at(metadata, "previews") or [None]
        metadata["previews"] = [self._public(each, "board-preview.png", locale) for each in previews]

    def _public(self, link: Any, fallback: str, locale: str) -> str:
        link = str(link or PLACEHOLDER)
        if link.startswith(PLACEHOLDER):
            content = _our_image(link.rpartition("/")[2], fallback, locale)
        elif link.startswith("https://"):
            return str(link)
        else:
            self._hosted.add(path := str(PurePosixPath(link.removeprefix("file://"))))
            content = self._files.get(path, b"")
        kind = media_type_of(content).removeprefix("image/")
        if not kind or len(content) > MAX_BYTES:
            raise CommandError(
                f"In {self._folder / 'manifest.json'}, {link} is neither an https URL nor the path of a PNG "
                f"or JPEG of at most {MAX_BYTES:,} bytes in that folder."
            )
        name = f"{hashlib.sha256(content).hexdigest()[:24]}.{kind}"
        self._images[name] = content
        return self._assets_url + name


def _our_image(name: str, fallback: str, locale: str) -> bytes:
    """Return the image of this name, or else the fallback. A language's folder has those with its words."""
    assets = bundled.ROOT / "skill-package" / "assets"
    if not (assets / name).is_file():
        name = fallback
    translated = language_of(locale).folder / name
    return (translated if translated.is_file() else assets / name).read_bytes()


def _nearest_locale(locale: str, available: Collection[str]) -> str:
    """Return the locale itself, or else one of its language, or else any. Among several, en-US goes first."""
    if locale in available:
        return locale
    same_language = [each for each in available if _language_code(each) == _language_code(locale)]
    candidates = same_language or list(available)
    return "en-US" if "en-US" in candidates else candidates[0]


def _language_code(locale: str) -> str:
    return locale.partition("-")[0]


def encode(value: object) -> bytes:
    return json.dumps(value, indent=2, ensure_ascii=False).encode() + b"\n"
