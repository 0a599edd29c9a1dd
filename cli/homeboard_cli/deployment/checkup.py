"""What `homeboard doctor` looks at, from the stack to each device. It changes nothing."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from homeboard import alexa, aws
from homeboard.alexa.datastore import SCOPE
from homeboard.app import App
from homeboard.config import Settings
from homeboard.delivery.outbox import Outbox
from homeboard.households import audience
from homeboard.jsontext import dig, list_at, text_at
from homeboard.lists.mirror import READ, WRITE
from homeboard.times import MINUTE
from homeboard.widgets import status
from homeboard.widgets.snapshot import Snapshot
from homeboard_cli.console import Problem
from homeboard_cli.deployment.account import AwsAccount, DeployedStack, in_aws
from homeboard_cli.deployment.choices import LOCALES
from homeboard_cli.skills.account import connect, explained

STUCK = 5 * MINUTE
REDEPLOY = "Run `homeboard deploy --force`."

_INTERFACES = {
    "ALEXA_DATA_STORE",
    "ALEXA_DATASTORE_PACKAGEMANAGER",
    "ALEXA_EXTENSION",
    "ALEXA_PRESENTATION_APL",
}
_RESULTS = {
    "INVALID_DEVICE": "Amazon does not know it for this skill. Check the stage, and add the widget again.",
    "DEVICE_UNAVAILABLE": "It is offline, and catches up when it returns.",
    "DATA_STORE_SUPPORT_REQUIRED": f"The skill lacks the data store interface. {REDEPLOY}",
}


@dataclass(frozen=True)
class Finding:
    """`level` is ok, warning or problem."""

    check: str
    level: str
    message: str


def _verdict(check: str, trouble: object, fine: str, level: str = "problem") -> Finding:
    return Finding(check, level, str(trouble)) if trouble else Finding(check, "ok", fine)


class Checkup:
    def __init__(self, name: str, region: str, profile: str, most_devices: int) -> None:
        self._aws, self._region, self._profile, self._most = AwsAccount(region), region, profile, most_devices
        found = self._aws.stack(name)
        if not found or "TableName" not in found.outputs:
            raise Problem(
                f"There is no working Homeboard stack {name} in {region}. "
                "Run `homeboard deploy`, or give --stack-name and --region."
            )
        self._stack: DeployedStack = found
        self._cameras = False
        with in_aws("read the function's settings"):
            function = self._aws.client("lambda").get_function_configuration(
                FunctionName=found.outputs["SkillFunctionArn"]
            )
        settings = Settings.from_environment(function["Environment"]["Variables"] | {"AWS_REGION": region})
        self._app = App(settings, aws.clients(region_name=region))

    def findings(self) -> Iterator[Finding]:
        """One part that cannot be looked at does not hide the others."""
        state = self._stack.status
        yield _verdict(
            "stack", ("FAILED" in state or "ROLLBACK" in state) and f"It is {state}.", state, "warning"
        )
        for part in (self._credentials, self._skill, self._permissions, self._backlog, self._devices):
            name = part.__name__.lstrip("_")
            try:
                with in_aws(f"check the {name}"), explained(f"check the {name}"):
                    yield from part()
            except Problem as problem:
                yield Finding(name, "problem", str(problem))

    def _credentials(self) -> Iterator[Finding]:
        try:
            self._app.tokens.get(SCOPE)
        except alexa.CredentialsRejected as error:
            cause = f"No data store token: {error.type}. {error.message}"
            yield Finding(
                "credentials", "problem", f"{cause} Run `homeboard deploy` to store the secret again."
            )
        else:
            yield Finding("credentials", "ok", "Amazon gives a data store token for the stored secret.")

    def _skill(self) -> Iterator[Finding]:
        amazon, settings, outputs = connect(self._profile), self._app.settings, self._stack.outputs
        skills, skill_id = amazon.skills, settings.skill_id
        enabled = [stage for stage in ("development", "live") if skills.is_enabled(skill_id, stage)]
        manifest = skills.manifest(skill_id, enabled[0] if enabled else "development")
        self._cameras = bool(dig(manifest, "apis", "smartHome"))
        if skills.credentials(skill_id).client_id != settings.client_id:
            yield Finding("credentials", "problem", "ClientId is another skill's. Run `homeboard deploy`.")

        lacking = _INTERFACES - {
            text_at(each, "type") for each in list_at(manifest, "apis", "custom", "interfaces")
        }
        trouble: object = lacking and f"The manifest lacks {', '.join(sorted(lacking))}. {REDEPLOY}"
        yield _verdict("interfaces", trouble, "The manifest has all four that widgets need.")

        wanted = {("apis", "custom"): "SkillFunctionArn", ("events",): "SkillFunctionArn"}
        wanted |= {("apis", "smartHome"): "SmartHomeFunctionArn"} if self._cameras else {}
        wrong = [
            at[-1] for at, arn in wanted.items() if text_at(manifest, *at, "endpoint", "uri") != outputs[arn]
        ]
        trouble = wrong and f"The endpoint for {' and '.join(wrong)} is not this stack's. {REDEPLOY}"
        yield _verdict("endpoints", trouble, "They are this stack's functions.")

        both = len([each for each in skills.of_vendor(amazon.vendor_id) if each.id == skill_id]) > 1
        if not enabled:
            yield Finding("stage", "problem", "The skill is not enabled for you. Run `homeboard deploy`.")
        else:
            mixed = (
                both and f"You use the {enabled[0]} stage. A widget added from the other stage stays empty."
            )
            yield _verdict("stage", mixed, f"The {enabled[0]} stage is enabled for you.", "warning")

        locales = dig(manifest, "publishingInformation", "locales") or {}
        far = [
            f"{each} needs {LOCALES[each]}"
            for each in locales
            if LOCALES.get(each, self._region) != self._region
        ]
        trouble = (
            far and f"The stack is in {self._region}, and {', '.join(far)}. Alexa finds no cameras there."
        )
        yield _verdict("region", trouble, f"{self._region} serves {', '.join(locales)}.")

        needed = {"alexa::async_event:write"} if self._cameras else set()
        needed |= {READ, WRITE} if settings.list_source == "alexa" else set()
        if lacking := needed - {text_at(each, "name") for each in list_at(manifest, "permissions")}:
            yield Finding(
                "permissions", "problem", f"The manifest lacks {', '.join(sorted(lacking))}. {REDEPLOY}"
            )
        yield self._linking(skills.account_linking(skill_id) if self._cameras else None)

    def _linking(self, linking: Any) -> Finding:
        settings, again = self._app.settings, "Run `homeboard deploy --cameras`."
        if not self._cameras:
            return Finding("cameras", "ok", "They are off. `homeboard deploy --cameras` turns them on.")
        if not linking:
            return Finding("cameras", "problem", f"Account linking is not set up. {again}")
        other = not settings.userinfo_url and linking.get("clientId") != settings.token_audience
        trouble = (
            other and f"TokenAudience is not the linking client's id, so every token is refused. {again}"
        )
        return _verdict("cameras", trouble, "Account linking is set up.")

    def _permissions(self) -> Iterator[Finding]:
        functions, closed = self._aws.client("lambda"), []
        for name, principal in (
            ("SkillFunction", "alexa-appkit"),
            ("SmartHomeFunction", "alexa-connectedhome"),
        ):
            try:
                policy = functions.get_policy(FunctionName=self._stack.outputs[f"{name}Arn"])["Policy"]
            except functions.exceptions.ResourceNotFoundException:
                policy = "{}"
            if not any(principal in json.dumps(each) for each in list_at(json.loads(policy), "Statement")):
                closed.append(name)
        trouble = closed and f"Alexa may not invoke {' or '.join(closed)}. Restore what the template says."
        yield _verdict("permissions", trouble, "Alexa may invoke both functions.")

    def _backlog(self) -> Iterator[Finding]:
        app, now = self._app, self._app.clock.now()
        outbox = Outbox(app.table, app.clock)
        age = max((now - due for kind in app.workers for due, _ in outbox.due(kind, now, 1)), default=0)
        stuck = age > STUCK and f"Work is {age / MINUTE:,.0f} minutes overdue. Read PushFunction's log."
        yield _verdict("backlog", stuck, "Nothing is overdue.")
        causes = sorted({each["cause"] for each in app.failures.page()["failed"]})
        yield _verdict(
            "failures", causes and f"{', '.join(causes)}. Run `homeboard failed`.", "There are none."
        )

    def _devices(self) -> Iterator[Finding]:
        app, now = self._app, self._app.clock.now()
        members = audience.after(app.table, audience.START, self._most)
        if not members:
            yield Finding(
                "devices", "warning", "No device has reported a widget. Add one, and open the skill there."
            )
        for household in dict.fromkeys(member.household for member in members):
            snapshot = Snapshot(app.table, household, app.viewers, now)
            if not snapshot.home.enabled:
                yield Finding("devices", "warning", f"Household {household} has disabled the skill.")
                continue
            yield from map(_device, status.describe(snapshot, now))
            if self._cameras:
                yield self._account(household, snapshot.home.account)
        if (more := audience.count(app.table) - len(members)) > 0:
            yield Finding("devices", "ok", f"{more:,} more were not looked at. Raise --devices to see them.")

    def _account(self, household: str, account: str | None) -> Finding:
        if not account or self._app.grants.status(account) != "linked":
            return Finding(
                "cameras", "warning", f"Household {household} has to link its account in the Alexa app."
            )
        count = len(self._app.cameras.all(account))
        none = not count and f"Household {household} has put no camera, so Alexa discovers none."
        return _verdict(
            "cameras", none, f"Household {household} has {count} for Alexa to discover.", "warning"
        )


def _device(device: Any) -> Finding:
    last = (
        f"{device['lastResult']} at {device['lastAttempt'][:19]}Z" if device["lastResult"] else "no push yet"
    )
    notes = [_RESULTS.get(device["lastResult"], ""), text_at(device, "failure", "message")]
    notes += [f"It reported {device['deviceError']}."] * bool(device["deviceError"])
    line = f"...{device['id'][-12:]} ({', '.join(device['widgets']) or 'no widget'}): {last}."
    level = (
        "problem"
        if device["failure"]
        else "ok"
        if device["inSync"] and not device["deviceError"]
        else "warning"
    )
    return Finding("devices", level, " ".join(filter(None, [line, *notes])))
