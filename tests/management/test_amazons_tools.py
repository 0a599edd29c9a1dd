"""Checks that do not rest on our own reading: the real ASK CLI, and Amazon's Swagger spec."""

import json
import os
import shutil
import subprocess

import pytest
import requests

from homeboard.languages import all_languages
from homeboard_cli import bundled
from homeboard_cli.deployment import rendering
from homeboard_cli.deployment.config import DeployConfig
from homeboard_cli.skills.package import read_folder
from tests.management.samples import (
    LANGUAGE,
    MODEL,
    SUMMARY,
    edit,
    edit_in_console,
    encode,
    read,
    statuses,
    summary_of,
    tides,
    write,
    zipped,
)
from tests.support.command import homeboard
from tests.support.npm import npm_install

pytestmark = pytest.mark.full

OURS = bundled.ROOT / "skill-package"
SKILL_ID = "amzn1.ask.skill.00000000-0000-4000-8000-000000000000"  # ASK CLI insists on a UUID.
VALIDATE = """
const { definitions } = require("ask-smapi-model/spec.json");
// The spec calls some enums of strings objects.
for (const each of Object.values(definitions)) if (each.enum) delete each.type;
const options = { allErrors: true, validateSchema: false, unknownFormats: "ignore", logger: false };
const ajv = new (require("ajv"))(options);
ajv.validate({ $ref: `#/definitions/${process.argv[1]}`, definitions }, JSON.parse(fs.readFileSync(0)));
console.log(JSON.stringify((ajv.errors || []).map((error) => `${error.dataPath} ${error.message}`)));
"""


@pytest.fixture(scope="module")
def modules():
    # Newer releases of antlr4ts break ASK CLI at start-up.
    return npm_install("ask-cli", {"ask-cli": "2.30.7"}, {"antlr4ts": "0.5.0-alpha.4"})


@pytest.fixture
def skill_id():
    return SKILL_ID


@pytest.fixture
def ask(modules, alexa, scratch_home, monkeypatch):
    """ASK CLI and `homeboard` share one profile. A login by variables would turn its telemetry on."""
    for name in ("ASK_ACCESS_TOKEN", "ASK_VENDOR_ID"):
        monkeypatch.delenv(name)
    token = {
        "access_token": "old",
        "refresh_token": alexa.developer.refresh_token(),
        "expires_at": "2020-01-01T00:00:00Z",
    }
    profile = {"vendor_id": alexa.developer.vendor_id, "token": token}
    write(scratch_home, {".ask/cli_config": {"profiles": {"default": profile}, "share_usage": False}})
    settings = {
        "ASK_SHARE_USAGE": "false",
        "ASK_SKIP_NEW_VERSION_REMINDER": "1",
        "ASK_LWA_CLIENT_ID": "local-client",
        "ASK_LWA_CLIENT_CONFIRMATION": "local-secret",
    }

    def ask(*arguments, cwd=".", status=0):
        command = ["node", modules / "ask-cli/dist/bin/ask.js", *arguments]
        done = subprocess.run(
            command, cwd=cwd, env=os.environ | settings, capture_output=True, text=True, timeout=90
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    return ask


@pytest.fixture
def project(tmp_path):
    profiles = {"default": {"skillMetadata": {"src": "./skill-package"}}}
    return write(
        tmp_path / "project",
        {"ask-resources.json": {"askcliResourcesVersion": "2020-03-31", "profiles": profiles}},
    )


@pytest.fixture(scope="module")
def faults():
    """What the spec objects to in a value."""
    modules = npm_install("smapi-spec", {"ask-smapi-model": "1.24.0", "ajv": "6.12.6"})

    def faults(value, name):
        command = ["node", "-e", VALIDATE, name]
        return json.loads(
            subprocess.check_output(command, cwd=modules.parent, input=encode(value), timeout=60)
        )

    return faults


def test_ask_cli_deploys_our_package_and_exports_it_again(alexa, ask, project, tmp_path):
    shutil.copytree(OURS, project / "skill-package")
    assert SKILL_ID in ask("deploy", cwd=project)
    assert alexa.developer.skills[SKILL_ID].files == read_folder(OURS)
    ask("smapi", "export-package", "--skill-id", SKILL_ID, "--stage", "development")
    assert read(tmp_path / "skill-package") == read_folder(OURS)
    done = homeboard("skill", "import", project, "--json").json
    assert (done["skillId"], done["action"]) == (SKILL_ID, "unchanged")


def test_ask_cli_takes_over_our_skill_and_overwrites_what_we_would_not(alexa, ask, project):
    package = write(project / "skill-package", tides())
    assert alexa.developer.vendor_id in ask("smapi", "get-vendor-list")
    assert homeboard("skill", "import", project).status == 0
    [skill] = alexa.developer.skills.values()
    edit_in_console(skill)
    edit(package, "skill.json", SUMMARY, "Mine")
    assert homeboard("skill", "import", project).status == 1
    ask("deploy", cwd=project)
    assert (summary_of(skill), skill.enabled, statuses(alexa, "create")) == ("Mine", True, [202])
    edit(package, MODEL, (*LANGUAGE, "intents", 0, "samples"), ["tide on {day}"])
    assert "unknown slot day" in ask("deploy", cwd=project, status=1)


def test_ask_cli_simulates_a_sentence_and_the_reply_meets_the_spec(alexa, ask, faults):
    alexa.developer.add_skill(read_folder(OURS)).enabled = True
    alexa.skill = lambda event: {"response": {"card": {"content": event["request"]["intent"]["name"]}}}
    skill = "--skill-id", SKILL_ID, "--stage", "development"
    sentence = "--input-content", "ask home board for a pairing code", "--device-locale", "en-US"
    alexa.developer.polls = 0
    started = json.loads(ask("smapi", "simulate-skill", *skill, *sentence))
    done = json.loads(ask("smapi", "get-skill-simulation", *skill, "--simulation-id", started["id"]))
    [invocation] = done["result"]["skillExecutionInfo"]["invocations"]
    assert invocation["invocationResponse"]["body"]["response"]["card"]["content"] == "PairIntent"
    # The spec wants an object for each field of a request, also for its version.
    del invocation["invocationRequest"]["body"]["version"]
    assert faults(done, "v2.skill.simulations.SimulationsApiResponse") == []


def test_ask_cli_gets_git_credentials(ask, project, skill):
    skill.host("https://git.example.com/v1/repos/tides")
    write(project, {".ask/ask-states.json": {"profiles": {"default": {"skillId": skill.id}}}})
    lines = ask("util", "git-credentials-helper", cwd=project).split()
    assert skill.accepts(**dict(line.split("=", 1) for line in lines))


def test_our_package_meets_the_spec(faults):
    envelope = "v1.skill.Manifest.SkillManifestEnvelope"
    manifest = json.loads((OURS / "skill.json").read_bytes())
    assert faults(manifest, envelope) == []
    assert faults({"manifest": {"permissions": [{"name": "everything"}]}}, envelope)
    interfaces = {each["type"]: each for each in manifest["manifest"]["apis"]["custom"]["interfaces"]}
    for kind, name in [
        ("ALEXA_PRESENTATION_APL", "AlexaPresentationAplInterface"),
        ("ALEXA_DATASTORE_PACKAGEMANAGER", "AlexaDataStorePackageManagerInterface"),
    ]:
        assert faults(interfaces[kind], f"v1.skill.Manifest.{name}") == []
    models = [json.loads(path.read_bytes()) for path in OURS.glob("interactionModels/custom/*.json")]
    assert models
    for model in models:
        assert faults(model, "v1.skill.interactionModel.InteractionModelData") == []


@pytest.mark.parametrize("language", all_languages(), ids=lambda it: it.code)
def test_what_deploy_ships_meets_the_spec(faults, language):
    locale, region = next(iter(language.locales.items()))
    config = DeployConfig("homeboard", region, [locale])
    package, _ = rendering.whole_package(config, rendering.STAND_IN_OUTPUTS)
    manifest = json.loads(package["skill.json"])
    model = json.loads(package[f"interactionModels/custom/{locale}.json"])
    assert faults(manifest, "v1.skill.Manifest.SkillManifestEnvelope") == []
    assert faults(model, "v1.skill.interactionModel.InteractionModelData") == []


def test_the_simulators_replies_meet_the_spec(alexa, skill, faults):
    permitted = skill.manifest | {"permissions": [{"name": "alexa::async_event:write"}]}
    skill.edit("skill.json", {"manifest": permitted})  # Or it has no credentials.

    def call(method, path, **body):
        headers = {"Authorization": f"Bearer {alexa.developer.access_token()}"}
        return requests.request(method, alexa.url + path, headers=headers, json=body or None)

    alexa.developer.polls = 0
    skill.host("https://git.example.com/a", "NODE_16_X")  # The reference spells runtimes otherwise.
    base = f"/v1/skills/{skill.id}"
    upload = call("POST", "/v1/skills/uploads")
    requests.put(location := upload.json()["uploadUrl"], data=zipped(tides()))
    replies = {
        "skill.UploadResponse": upload,
        "skill.ImportResponse": call(
            "GET", call("POST", f"{base}/imports", location=location).headers["Location"]
        ),
        "skill.ExportResponse": call(
            "GET", call("POST", f"{base}/stages/development/exports").headers["Location"]
        ),
        "skill.ListSkillResponse": call("GET", f"/v1/skills?vendorId={alexa.developer.vendor_id}"),
        "skill.SkillCredentials": call("GET", f"{base}/credentials"),
        "skill.AlexaHosted.HostedSkillMetadata": call("GET", f"{base}/alexaHosted"),
        "vendorManagement.Vendors": call("GET", "/v1/vendors"),
    }
    for name, reply in replies.items():
        assert reply.ok and faults(reply.json(), f"v1.{name}") == []
