"""What the operator chose for one stack. It is kept, so a later run needs only what changes."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from homeboard.errors import RefusedError
from homeboard.jsontext import Json
from homeboard.languages import all_locales
from homeboard_cli import bundled, files
from homeboard_cli.console import CommandError

VERSION = 1

LOCALES = all_locales()  # With the AWS region of each.
CAMERA_LOCALE = "en-US"  # The only one in which Alexa has detections.
# Template parameters that follow from the skill and the flags.
DERIVED = ("SkillId", "ClientId", "ClientSecretParameter", "OperatorKeyHash", "TokenAudience", "UserInfoUrl")


@dataclass(frozen=True)
class DeployConfig:
    stack: str
    region: str
    locales: list[str] = field(default_factory=list)
    cameras: bool = False
    widgets: list[str] = field(default_factory=list)
    parameters: dict[str, str] = field(default_factory=dict)
    privacy_url: str = ""
    linking_client_id: str = ""
    oidc_issuer: str = ""
    operator_key: str = field(default="", repr=False)
    invocation_name: str = ""  # Empty for each language's own.

    @classmethod
    def saved(cls, stack: str, region: str) -> Self:
        check_stack_name(stack)
        if region not in LOCALES.values():
            raise CommandError(f"Alexa does not call functions in {region}. {_region_advice()}")
        defaults = cls(stack, region, locales=locales_in(region)[:1])
        if not defaults.file.exists():
            return defaults
        try:
            stored = files.read_json(defaults.file)
        except RefusedError:
            stored = None
        if not _is_readable(stored, defaults._to_stored()):
            raise CommandError(
                f"{defaults.file} is damaged, or from a newer Homeboard. Delete it, and give every flag."
            )
        return cls._from_stored(defaults._to_stored() | stored)

    def save(self) -> None:
        stored = self._to_stored()
        if not self.invocation_name:  # Earlier releases refuse a file with a name that they do not know.
            del stored["invocation_name"]
        files.write_json(self.file, stored)

    @classmethod
    def last_region(cls, stack: str) -> str:
        """Return the region for which this stack's choices were saved last. It is empty if none were."""
        paths = {region: cls(stack, region).file for region in LOCALES.values()}
        saved_at = {region: path.stat().st_mtime for region, path in paths.items() if path.exists()}
        return max(saved_at, key=saved_at.__getitem__, default="")

    @classmethod
    def _from_stored(cls, stored: Json) -> Self:
        return cls(
            stack=stored["stack"],
            region=stored["region"],
            locales=stored["locales"],
            cameras=stored["cameras"],
            widgets=stored["widgets"],
            parameters=stored["parameters"],
            privacy_url=stored["privacy_url"],
            linking_client_id=stored["linking_client_id"],
            oidc_issuer=stored["oidc_issuer"],
            operator_key=stored["operator_key"],
            invocation_name=stored["invocation_name"],
        )

    def _to_stored(self) -> Json:
        """The strings are the file's format. They do not change when the fields are renamed."""
        return {
            "stack": self.stack,
            "region": self.region,
            "locales": self.locales,
            "cameras": self.cameras,
            "widgets": self.widgets,
            "parameters": self.parameters,
            "privacy_url": self.privacy_url,
            "linking_client_id": self.linking_client_id,
            "oidc_issuer": self.oidc_issuer,
            "operator_key": self.operator_key,
            "invocation_name": self.invocation_name,
            "version": VERSION,
        }

    @property
    def folder(self) -> Path:
        return files.config_folder() / "deployments" / f"{self.region}-{self.stack}"

    @property
    def secret_parameter(self) -> str:
        return f"/{self.stack}/client-secret"

    @property
    def amazons_lists(self) -> bool:
        return self.parameters.get("ListSource") == "alexa"

    @property
    def custom_only(self) -> bool:
        """Whether `custom` is the skill's one API. Any other skill can be enabled only in the Alexa app."""
        return not (self.cameras or self.amazons_lists)

    def check(self) -> None:
        for locale in self.locales:
            if locale not in LOCALES:
                raise CommandError(f"Homeboard has no locale {locale}. It has {', '.join(LOCALES)}.")
            if LOCALES[locale] != self.region:
                raise CommandError(f"{self.region} cannot serve {locale}. {_region_advice()}")
        if self.cameras:
            self._check_cameras()
        if self.privacy_url and not self.privacy_url.startswith("https://"):
            raise CommandError("--privacy-url must start with https://.")
        known = bundled.template()["Parameters"]
        for name, value in self.parameters.items():
            if name in DERIVED or name not in known:
                settable = ", ".join(each for each in known if each not in DERIVED)
                raise CommandError(f"--set cannot set {name}. It takes {settable}.")
            if rule := _broken_rule(known[name], value):
                raise CommandError(f"{name} must be {rule}, not {value!r}.")

    def _check_cameras(self) -> None:
        limit = f"Alexa has camera detections only in {CAMERA_LOCALE}"
        if self.region != LOCALES[CAMERA_LOCALE]:
            raise CommandError(f"{limit}, which {self.region} cannot serve. Leave out --cameras.")
        if CAMERA_LOCALE not in self.locales:
            raise CommandError(f"{limit}. Add that locale, or give --no-cameras.")
        if not self.linking_client_id:
            raise CommandError(
                "Cameras need account linking. Make a Login with Amazon security profile, and give its "
                "client id as --linking-client-id. For another provider, give --oidc-issuer too."
            )

    @property
    def file(self) -> Path:
        return self.folder / "choices.json"


def check_stack_name(stack: str) -> None:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]{0,39}", stack):
        raise CommandError(
            "--stack-name takes 1 to 40 letters, digits and hyphens, and starts with a letter."
        )


def locales_in(region: str) -> list[str]:
    return [locale for locale in LOCALES if LOCALES[locale] == region]


def _region_advice() -> str:
    regions = dict.fromkeys(LOCALES.values())
    *others, last = [f"{region} ({', '.join(locales_in(region))})" for region in regions]
    return f"Give --region {', '.join(others)} or {last}."


def _is_readable(stored: Any, defaults: Json) -> bool:
    """Whether the file has our version, and only known names with values of the right types."""
    if not isinstance(stored, dict) or stored.get("version") != VERSION:
        return False
    return all(name in defaults and isinstance(value, type(defaults[name])) for name, value in stored.items())


def _broken_rule(parameter: Any, value: str) -> str:
    """What the value must be and is not. Empty if the template would accept it."""
    allowed = [str(each) for each in parameter.get("AllowedValues", [])]
    if allowed and value not in allowed:
        return f"one of {', '.join(allowed)}"
    if parameter["Type"] == "Number":
        lowest = parameter.get("MinValue", 0)
        highest = parameter.get("MaxValue", 36_500)
        if not re.fullmatch(r"[0-9]{1,6}", value) or not lowest <= int(value) <= highest:
            return f"a whole number from {lowest} to {highest}"
    if re.search(r"[\s\"'\\]", value):
        return "free of spaces and quotes"
    return ""
