"""Mistakes in the skill package that would otherwise show only at import, or on a device."""

import json
import re
import struct
from pathlib import Path

import pytest

from tests.package.write_english import generated_files

ROOT = Path(__file__).parents[2]
SKILL = ROOT / "skill-package"
PACKAGES = sorted((SKILL / "dataStorePackages").glob("*/"))
JSON_FILES = sorted([*SKILL.rglob("*.json"), *SKILL.rglob("*.tpl"), *(ROOT / "events").glob("*.json")])

every_package = pytest.mark.parametrize("package", PACKAGES, ids=lambda path: path.name)


def read(path):
    return json.loads(path.read_bytes())


def png_size(path):
    data = path.read_bytes()
    assert data.startswith(b"\x89PNG")
    return struct.unpack(">II", data[16:24])


def interface(kind):
    interfaces = read(SKILL / "skill.json")["manifest"]["apis"]["custom"]["interfaces"]
    [found] = [each for each in interfaces if each["type"] == kind]
    return found


def presentations(package):
    definitions = read(package / "manifest.json")["manifest"]["presentationDefinitions"]
    assert definitions
    return [read(package / definition["url"]) for definition in definitions]


def language_model():
    return read(SKILL / "interactionModels/custom/en-US.json")["interactionModel"]["languageModel"]


@pytest.mark.parametrize("path", JSON_FILES, ids=lambda path: str(path.relative_to(ROOT)))
def test_file_is_a_json_object(path):
    assert isinstance(read(path), dict)


def test_the_english_model_and_listings_are_up_to_date():
    stale = [path.relative_to(ROOT) for path, content in generated_files().items() if read(path) != content]
    assert stale == [], "Their text comes from languages/en. Change it there, and run: make generate"


def test_manifest_declares_exactly_the_packages_that_exist():
    declared = [package["id"] for package in interface("ALEXA_DATASTORE_PACKAGEMANAGER")["packages"]]
    assert "Board" in declared
    assert sorted(declared) == [package.name for package in PACKAGES]


def test_skill_icons_exist_at_the_sizes_amazon_requires():
    for locale in read(SKILL / "skill.json")["manifest"]["publishingInformation"]["locales"].values():
        assert png_size(SKILL / locale["smallIconUri"].removeprefix("file://")) == (108, 108)
        assert png_size(SKILL / locale["largeIconUri"].removeprefix("file://")) == (512, 512)


@every_package
def test_package_is_named_after_its_folder(package):
    assert read(package / "manifest.json")["manifest"]["id"] == package.name
    assert package.name.isalnum()


@every_package
def test_package_asks_to_be_told_of_installs_and_updates(package):
    manifest = read(package / "manifest.json")["manifest"]
    assert manifest["installStateChanges"] == manifest["updateStateChanges"] == "INFORM"


@every_package
def test_presentation_links_resolve(package):
    for presentation in presentations(package):
        assert read(package / presentation["documentUrl"])["type"] == "APL"
        assert (package / presentation["datasourceUrl"]).is_file()


@every_package
def test_document_needs_no_import_and_only_requested_extensions(package):
    requested = {extension["uri"] for extension in interface("ALEXA_EXTENSION")["requestedExtensions"]}
    for presentation in presentations(package):
        document = read(package / presentation["documentUrl"])
        assert "import" not in document
        assert {extension["uri"] for extension in document["extensions"]} <= requested


@every_package
def test_gallery_images_are_among_the_assets(package):
    def asset(url):
        return SKILL / "assets" / url.rpartition("/")[2]

    for listings in read(package / "manifest.json")["publishingInformation"]["locales"].values():
        for listing in listings:
            assert png_size(asset(listing["metadata"]["iconUri"])) == (450, 450)
            assert {png_size(asset(url)) for url in listing["metadata"]["previews"]} == {(328, 552)}


def test_samples_use_only_declared_slots():
    for intent in language_model()["intents"]:
        used = {name for sample in intent["samples"] for name in re.findall(r"{(.*?)}", sample)}
        assert used == {slot["name"] for slot in intent.get("slots", [])}, intent["name"]


def test_slots_have_a_known_type():
    model = language_model()
    custom = {each["name"] for each in model["types"]}
    for intent in model["intents"]:
        for slot in intent.get("slots", []):
            assert slot["type"] in custom or slot["type"].startswith("AMAZON.")


def test_sample_events_use_only_declared_intents():
    requests = [read(path)["request"] for path in (ROOT / "events").glob("skill-*.json")]
    used = {request["intent"]["name"] for request in requests if "intent" in request}
    assert used <= {intent["name"] for intent in language_model()["intents"]}


def test_a_tap_on_the_list_asks_for_no_speech():
    """The engine that draws the widgets in tests drops these flags, so they are read from the document."""
    document = read(SKILL / "dataStorePackages/List/documents/document.json")
    [sent] = [each for each in document["layouts"]["Item"]["item"]["onPress"] if each["type"] == "SendEvent"]
    assert sent["flags"] == {"interactionMode": "INLINE"}


def test_a_dismissal_asks_for_no_speech():
    document = read(SKILL / "dataStorePackages/Board/documents/document.json")
    sent = re.findall(r'"arguments": \["dismiss".*?"interactionMode": "(\w+)"', json.dumps(document))
    assert sent == ["INLINE"]


def test_a_tap_on_the_empty_board_may_be_answered_with_a_screen():
    document = read(SKILL / "dataStorePackages/Board/documents/document.json")
    [sent] = document["layouts"]["PairingButton"]["item"]["onPress"]
    assert sent["flags"] == {"interactionMode": "STANDARD"}


@pytest.mark.parametrize(
    ("width", "height"),
    [(960, 480), (1280, 800), (1920, 1080), (1080, 1920)],
    ids=["Show 5", "Show 8", "Show 15", "Show 15 upright"],
)
def test_the_skill_declares_each_echo_shows_screen(width, height):
    assert any(
        each["minWidth"] <= width <= each["maxWidth"] and each["minHeight"] <= height <= each["maxHeight"]
        for each in interface("ALEXA_PRESENTATION_APL")["supportedViewports"]
    )
