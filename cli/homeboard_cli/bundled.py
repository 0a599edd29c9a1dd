"""The template, skill package and events: inside the wheel when installed, else at the checkout's root."""

import json
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

_HERE = Path(__file__).resolve().parent
ROOT = _HERE / "files" if (_HERE / "files").is_dir() else _HERE.parent.parent


def function_for(event_name: str) -> str:
    """The function that a file of events/ is for."""
    functions = {"skill": "SkillFunction", "smarthome": "SmartHomeFunction", "api": "ApiFunction"}
    return functions.get(event_name.partition("-")[0], "PushFunction")


def event_names() -> list[str]:
    return sorted(path.stem for path in (ROOT / "events").glob("*.json"))


def event(name: str) -> Any:
    return json.loads((ROOT / "events" / f"{name}.json").read_bytes())


def template() -> Any:
    """CloudFormation's short forms, such as !Ref, are read as their long ones."""
    return deepcopy(_parsed_template())


@cache
def _parsed_template() -> Any:
    import yaml

    class Loader(yaml.SafeLoader):
        pass

    def function(loader: Any, name: str, node: Any) -> Any:
        value = getattr(loader, f"construct_{node.id}")(
            node, **({} if node.id == "scalar" else {"deep": True})
        )
        return {name if name == "Ref" else f"Fn::{name}": value}

    Loader.add_multi_constructor("!", function)
    return yaml.load((ROOT / "template.yaml").read_bytes(), Loader)
