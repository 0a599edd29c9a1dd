"""Checks of the skill at Amazon against the stack that serves it."""

import shlex
from collections.abc import Iterator
from functools import cached_property

from homeboard.alexa import errors
from homeboard.alexa.datastore import SCOPE
from homeboard.jsontext import Json, dig, list_at, text_at
from homeboard.lists.mirror import READ, WRITE
from homeboard_cli.deployment.config import CAMERA_LOCALE, LOCALES
from homeboard_cli.deployment.doctor.findings import Finding, Value, known, known_list, ok, problem, warning
from homeboard_cli.deployment.doctor.simulation_check import check_simulation
from homeboard_cli.deployment.doctor.target import Target
from homeboard_cli.deployment.doctor.vocabulary import CODES
from homeboard_cli.deployment.linking import ENABLE_IN_APP
from homeboard_cli.skills.account import Account

STAGES = ("development", "live")
INTERFACES = frozenset(
    {"ALEXA_DATA_STORE", "ALEXA_DATASTORE_PACKAGEMANAGER", "ALEXA_EXTENSION", "ALEXA_PRESENTATION_APL"}
)
SEND_EVENTS = "alexa::async_event:write"


def check_secret(target: Target) -> Iterator[Finding]:
    """This needs no developer login."""
    try:
        target.app.tokens.get(SCOPE)
    except errors.CredentialsRejected as error:
        text = "No data store token: {code}. {reason} Run `{deploy}` to store the secret again."
        code = known(error.type, CODES)
        yield problem("credentials", text, code=code, reason=error.message, deploy=target.deploy)
    else:
        yield ok("credentials", "Amazon gives a data store token for the stored secret.")


def missing_skill(target: Target, amazon: Account) -> Finding:
    """Explain why Amazon has no manifest for the stack's skill."""
    skill_id = target.app.settings.skill_id
    listed_ids = {summary.id for summary in amazon.skills.of_vendor(amazon.vendor_id)}
    if skill_id in listed_ids:
        text = "The skill has no manifest, so its first import failed. Run `{deploy}`."
        return problem("skill", text, deploy=target.deploy)
    text = (
        "Amazon has no skill {skill_id} for this login. If it is in another developer account, "
        "give that account's --profile. If it was deleted, run `{deploy}` to make a new one."
    )
    return problem("skill", text, skill_id=skill_id, deploy=target.deploy)


class SkillChecks:
    def __init__(self, target: Target, amazon: Account) -> None:
        """Raises `NotFound` if Amazon has no such skill."""
        self._target = target
        self._amazon = amazon
        self._settings = target.app.settings
        self._skill_id = self._settings.skill_id
        self._development = amazon.skills.manifest(self._skill_id, "development")

    @property
    def has_cameras(self) -> bool:
        return bool(dig(self._development, "apis", "smartHome"))

    def credentials(self) -> Iterator[Finding]:
        deploy = self._target.deploy
        try:
            credentials = self._amazon.skills.credentials(self._skill_id)
        except errors.NotFound:
            text = (
                "The skill has no credentials: Amazon makes them once its manifest has had a permission. "
                "Run `{deploy}`."
            )
            yield problem("credentials", text, deploy=deploy)
            return
        if credentials.client_id != self._settings.client_id:
            yield problem("credentials", "ClientId is another skill's. Run `{deploy}`.", deploy=deploy)

    def interfaces(self) -> Iterator[Finding]:
        declared = {text_at(each, "type") for each in list_at(self._manifest, "apis", "custom", "interfaces")}
        if lacking := INTERFACES - declared:
            names = known_list(lacking, INTERFACES)
            yield problem(
                "interfaces", "The manifest lacks {names}. {advice}", names=names, advice=self._advice
            )
        else:
            yield ok("interfaces", "The manifest has all four that widgets need.")

    def endpoints(self) -> Iterator[Finding]:
        outputs = self._target.stack.outputs
        expected = {"custom": outputs["SkillFunctionArn"], "events": outputs["SkillFunctionArn"]}
        if self.has_cameras:
            expected["smartHome"] = outputs["SmartHomeFunctionArn"]
        wrong = [name for name, arn in expected.items() if _endpoint(self._manifest, name) != arn]
        if wrong:
            text = "The endpoint for {names} is not this stack's. {advice}"
            yield problem("endpoints", text, names=known_list(wrong, expected), advice=self._advice)
        else:
            yield ok("endpoints", "They are this stack's functions.")

    def stage(self) -> Iterator[Finding]:
        try:
            enabled_stage = self._enabled_stage
        except (errors.Forbidden, errors.Rejected):
            if self._is_custom_only:
                raise
            text = "Amazon does not say whether this kind of skill is enabled. If it is not: "
            yield warning("stage", text + ENABLE_IN_APP)
            return
        if not enabled_stage:
            yield self._not_enabled()
            return
        stage = known(enabled_stage, STAGES)
        summaries = self._amazon.skills.of_vendor(self._amazon.vendor_id)
        stages = {summary.stage for summary in summaries if summary.id == self._skill_id}
        if len(stages) > 1:
            text = "You use the {stage} stage. A widget added from the other stage stays empty."
            yield warning("stage", text, stage=stage)
        else:
            yield ok("stage", "The {stage} stage is enabled for you.", stage=stage)

    def region(self) -> Iterator[Finding]:
        region = known(self._target.options.region, LOCALES.values())
        locales = dig(self._manifest, "publishingInformation", "locales") or {}
        misplaced = [locale for locale in locales if locale in LOCALES and LOCALES[locale] != region.full]
        for locale in misplaced:
            yield problem(
                "region",
                "The stack is in {region}, and {locale} needs {needed}. Alexa finds no cameras there.",
                region=region,
                locale=known(locale, LOCALES),
                needed=known(LOCALES[locale], LOCALES.values()),
            )
        if not misplaced:
            yield ok(
                "region", "{region} serves {locales}.", region=region, locales=known_list(locales, LOCALES)
            )

    def permissions(self) -> Iterator[Finding]:
        needed = set()
        if self.has_cameras:
            needed.add(SEND_EVENTS)
        if self._settings.list_source == "alexa":
            needed.update([READ, WRITE])
        declared = {text_at(each, "name") for each in list_at(self._manifest, "permissions")}
        if lacking := needed - declared:
            names = known_list(lacking, needed)
            yield problem(
                "permissions", "The manifest lacks {names}. {advice}", names=names, advice=self._advice
            )

    def account_linking(self) -> Iterator[Finding]:
        deploy = self._target.deploy
        if not self.has_cameras:
            yield self._cameras_off()
            return
        linking = self._amazon.skills.account_linking(self._skill_id)
        if not linking:
            yield problem(
                "cameras", "Account linking is not set up. Run `{deploy} --cameras`.", deploy=deploy
            )
        elif not self._settings.userinfo_url and linking.get("clientId") != self._settings.token_audience:
            text = (
                "TokenAudience is not the linking client's id, so every token is refused. "
                "Run `{deploy} --cameras`."
            )
            yield problem("cameras", text, deploy=deploy)
        else:
            yield ok("cameras", "Account linking is set up.")

    def simulation(self) -> Iterator[Finding]:
        """It needs an enabled development stage that calls this stack. Other checks report the lack."""
        if self._calls_this_stack and self._known_stage == "development":
            yield from check_simulation(self._target, self._amazon, self._development)

    def _cameras_off(self) -> Finding:
        if CAMERA_LOCALE in (dig(self._development, "publishingInformation", "locales") or {}):
            text = "They are off. `{deploy} --cameras` turns them on."
            return ok("cameras", text, deploy=self._target.deploy)
        text = "They are off. Alexa has camera detections only in {locale}."
        return ok("cameras", text, locale=known(CAMERA_LOCALE, LOCALES))

    def _not_enabled(self) -> Finding:
        if self._is_custom_only:
            return problem(
                "stage", "The skill is not enabled for you. Run `{deploy}`.", deploy=self._target.deploy
            )
        text = "The skill is not enabled for you. With cameras or Alexa's lists, you must do that yourself. "
        return problem("stage", text + ENABLE_IN_APP)

    @property
    def _calls_this_stack(self) -> bool:
        return _endpoint(self._development, "custom") == self._target.stack.outputs["SkillFunctionArn"]

    @property
    def _is_custom_only(self) -> bool:
        """Amazon's API enables no other kind of skill."""
        apis = dig(self._development, "apis") or {}
        return set(apis) <= {"custom"}

    @cached_property
    def _enabled_stage(self) -> str | None:
        for stage in STAGES:
            if self._amazon.skills.is_enabled(self._skill_id, stage):
                return stage
        return None

    @property
    def _known_stage(self) -> str | None:
        try:
            return self._enabled_stage
        except (errors.Forbidden, errors.Rejected):  # The check of the stage reports it.
            return None

    @cached_property
    def _manifest(self) -> Json:
        """The manifest of the stage that the operator's devices use."""
        if self._known_stage == "live":
            return self._amazon.skills.manifest(self._skill_id, "live")
        return self._development

    @property
    def _advice(self) -> Value:
        """How to mend the manifest. `--force` is advised only for a skill that is provably this stack's."""
        deploy = self._target.deploy
        if self._calls_this_stack:
            text = "Run `{deploy}`. To import over edits made in the console, add `--skill-id {id} --force`."
        else:
            text = (
                "The stack's skill {id} does not call this stack, so it may be another of yours. If it is, "
                "run `{deploy} --skill-id ID` with Homeboard's id. If not, run `{deploy}`."
            )
        full = text.format(deploy=deploy.full, id=shlex.quote(self._skill_id))
        public = text.format(deploy=deploy.public, id="<skill_id>")
        return Value(full, public)


def _endpoint(manifest: Json, name: str) -> str:
    section = dig(manifest, "events") if name == "events" else dig(manifest, "apis", name)
    return text_at(section, "endpoint", "uri")
