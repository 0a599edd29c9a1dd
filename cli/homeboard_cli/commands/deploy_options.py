"""The options that `deploy` and `setup` share, and the saved choices that they change."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from homeboard.languages import all_locales
from homeboard_cli import prompts
from homeboard_cli.commands.local import ListSource
from homeboard_cli.console import CommandError

if TYPE_CHECKING:
    from homeboard_cli.deployment.config import DeployConfig

SECRET_VARIABLE = "HOMEBOARD_LINKING_SECRET"
NO_LINKING_SECRET = f"Account linking needs the client's secret. Set {SECRET_VARIABLE}."

_LOCALE_HELP = f"One of {', '.join(all_locales())}. Repeatable. By default the region's first."
_NAME_HELP = 'What people call the skill, in place of "home board". "" brings that back.'
_SET_HELP = (
    "A setting of the stack: AlarmEmail, DetectionDays, EraseAfterDays, LogDays or MemorySize. Repeatable."
)
_WIDGET_HELP = "The folder of a widget of your own. Repeatable. The folders replace the saved ones."
_LIST_SOURCE_HELP = "Who keeps the lists: Homeboard (own, the default) or Amazon's retired List API (alexa)."
_LINKING_HELP = f"The client id for account linking. Its secret is asked for, or read from {SECRET_VARIABLE}."
_ISSUER_HELP = "Link accounts with this OpenID Connect provider, in place of Login with Amazon."


def _saved_option(help: str, *flags: str, metavar: str | None = None) -> Any:
    """Return an option whose value is saved for later runs, and so has no default to show."""
    return typer.Option(*flags, help=help, metavar=metavar, show_default=False)


Locales = Annotated[list[str] | None, _saved_option(_LOCALE_HELP, metavar="LOCALE")]
InvocationName = Annotated[str | None, _saved_option(_NAME_HELP, metavar="WORDS")]
Cameras = Annotated[bool | None, _saved_option("Turn on cameras, which need en-US and account linking.")]
Widgets = Annotated[list[Path] | None, _saved_option(_WIDGET_HELP, metavar="DIR")]
NoWidgets = Annotated[bool, _saved_option("Drop your own widgets.", "--no-widgets")]
Lists = Annotated[ListSource | None, _saved_option(_LIST_SOURCE_HELP)]
Settings = Annotated[list[str] | None, _saved_option(_SET_HELP, "--set", metavar="NAME=VALUE")]
LinkingClientId = Annotated[str | None, _saved_option(_LINKING_HELP, metavar="ID")]
OidcIssuer = Annotated[str | None, _saved_option(_ISSUER_HELP, metavar="URL")]
PrivacyUrl = Annotated[str | None, _saved_option("Your privacy policy, for certification.", metavar="URL")]
SkillId = Annotated[str, typer.Option(metavar="ID", help="Use this existing skill, in place of a new one.")]
Force = Annotated[
    bool, typer.Option("--force", help="Replace console edits or another skill, after saving an export.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Check, show the plan, change nothing.")]


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options as they were given. None keeps the saved choice."""

    locales: list[str] | None
    invocation_name: str | None
    cameras: bool | None
    widgets: list[Path] | None
    no_widgets: bool
    list_source: ListSource | None
    settings: list[str] | None
    linking_client_id: str | None
    oidc_issuer: str | None
    privacy_url: str | None

    def applied_to(self, saved: "DeployConfig") -> "DeployConfig":
        """Return the choices for this run, or refuse those that cannot work."""
        from homeboard_cli.deployment import invocation

        given: dict[str, Any] = {  # By DeployConfig's field names.
            "locales": list(dict.fromkeys(self.locales)) if self.locales else None,
            "invocation_name": self.invocation_name and invocation.checked(self.invocation_name),
            "cameras": self.cameras,
            "widgets": self._widget_folders(),
            "parameters": saved.parameters | self._parameters(),
            "linking_client_id": self.linking_client_id,
            "oidc_issuer": self.oidc_issuer,
            "privacy_url": self.privacy_url,
        }
        changes = {name: value for name, value in given.items() if value is not None}
        config = replace(saved, **changes)
        config.check()
        return config

    def _parameters(self) -> dict[str, str]:
        """Return the template parameters that were given."""
        parameters = {}
        for assignment in self.settings or []:
            if "=" not in assignment:
                raise CommandError(f"--set takes NAME=VALUE, not {assignment!r}.")
            name, value = assignment.split("=", 1)
            parameters[name] = value
        if self.list_source:
            parameters["ListSource"] = str(self.list_source)
        return parameters

    def _widget_folders(self) -> list[str] | None:
        if self.widgets:
            return [str(folder.absolute()) for folder in self.widgets]
        if self.no_widgets:
            return []
        return None


def given_linking_secret() -> str:
    return os.environ.get(SECRET_VARIABLE, "").strip()


def linking_secret(needed: bool) -> str:
    secret = given_linking_secret()
    if needed and not secret:
        return prompts.ask("The linking client's secret", hidden=True)
    return secret
