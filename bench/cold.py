"""Cold starts of what `sam build` makes, as shares of a stock skill's. All talk to one DynamoDB."""

import json
import os
import secrets
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from bench.report import report
from homeboard_cli import bundled
from homeboard_cli.console import warn
from homeboard_cli.local import cloud, seed
from homeboard_cli.local.stack import Stack, environment
from homeboard_cli.simulator import Simulator
from tests.support.ministack import TOOLS, run_ministack
from tests.support.sam import sam_build

ROUNDS = 30
WARM_REQUESTS = 5
HERE = Path(__file__).parent
PYTHON = TOOLS / "runtime/bin/python"


class Subject(NamedTuple):
    module: str
    folders: list[Path]
    event: Callable[[], Any]
    expected: str  # In a reply that shows that the work was done.


def installed() -> Any:
    """Each from a new device, so that each is stored."""
    event = bundled.event("skill-usages-installed")
    event["context"]["System"]["device"]["deviceId"] += secrets.token_hex(4)
    return event


def card() -> Any:
    return bundled.event("api-put-card") | {"body": json.dumps({"text": f"Soup {secrets.token_hex(4)}"})}


def stock_skill(folder: Path, *, bytecode: bool) -> Subject:
    packages = next(TOOLS.glob("stock/lib/*/site-packages"))
    shutil.copytree(packages, folder, ignore=shutil.ignore_patterns("__pycache__", "pip"))
    shutil.copy(HERE / "stock/stock_skill.py", folder)
    if bytecode:
        compiling = ["-Wignore", "-m", "compileall", "-q", "-j0", "--invalidation-mode", "unchecked-hash"]
        subprocess.run([PYTHON, *compiling, folder], check=True)
    return Subject("stock_skill", [folder], installed, '"response": {}')


def start(subject: Subject, variables: dict[str, str]) -> Any:
    done = subprocess.run(
        [PYTHON, "-Wignore", "-S", "-B", "-P", HERE / "first_request.py", subject.module],
        input=json.dumps([subject.event() for _ in range(1 + WARM_REQUESTS)]),
        env=variables | {"PYTHONPATH": os.pathsep.join(map(str, subject.folders))},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    measures = json.loads(done.stdout)
    assert subject.expected in json.dumps(measures["reply"]), measures
    return measures


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as name,
        run_ministack() as aws_url,
        Simulator(open_world=True) as alexa,
    ):
        warn("Building...", "dim")
        scratch = Path(name)
        build = sam_build(scratch / "build")
        layer = build / "CoreLayer/python"

        def ours(function: str, event: Callable[[], Any], expected: str) -> Subject:
            module = f"homeboard_functions.{function.lower()}.handler"
            return Subject(module, [build / f"{function}Function", layer], event, expected)

        subjects = {
            "stock": stock_skill(scratch / "stock", bytecode=True),
            "skill": ours("Skill", installed, '"response": {}'),
            "smarthome": ours("SmartHome", lambda: bundled.event("smarthome-report-data"), "imageNetClass"),
            "api": ours("Api", card, '"statusCode": 200'),
            "uncompiled": stock_skill(scratch / "uncompiled", bytecode=False),
        }
        variables = environment(alexa_url=alexa.url) | cloud.variables(aws_url) | {"STOCK_TABLE": "stock"}
        stack = Stack(variables, cloud.clients(aws_url))
        seed.plant(stack)
        stack.clients("dynamodb").create_table(
            TableName="stock",
            BillingMode="PAY_PER_REQUEST",
            KeySchema=[{"AttributeName": "id", "KeyType": "HASH"}],
            AttributeDefinitions=[{"AttributeName": "id", "AttributeType": "S"}],
        )
        warn(f"Starting each {ROUNDS} times, in turn...", "dim")
        rounds = [{key: start(each, variables) for key, each in subjects.items()} for _ in range(ROUNDS)]
        layer_bytes = sum(path.stat().st_size for path in layer.rglob("*") if path.is_file())

    def typical(key: str, measure: str) -> float:
        return float(median(each[key][measure] for each in rounds))

    def share(key: str) -> float:
        """Compare within each round, because a machine's speed drifts from one to the next."""
        return float(median(each[key]["cold"] / each["stock"]["cold"] for each in rounds))

    rows = []
    for key, what, target in (
        ("skill", "SkillFunction, UsagesInstalled", "≤ 0.75"),
        ("smarthome", "SmartHomeFunction, ReportData", "≤ 0.70"),
        ("api", "ApiFunction, put a card", "≤ 0.75"),
        ("stock", "Stock skill with bytecode", ""),
    ):
        rows += [
            (f"{key}_share", f"{what}: share", share(key), target),
            (f"{key}_cold_ms", "  cold, ms", typical(key, "cold") * 1000, ""),
            (f"{key}_warm_ms", "  warm, ms", typical(key, "warm") * 1000, ""),
            (f"{key}_round_trips", "  DynamoDB round trips", typical(key, "trips"), ""),
            (f"{key}_peak_mb", "  peak memory, MB", typical(key, "megabytes"), target and "≤ 100"),
        ]
    rows += [("uncompiled_stock_share", "Stock skill without bytecode: share", share("uncompiled"), "")]
    report([*rows, ("layer_mb", "Layer, unzipped, MB", layer_bytes / 2**20, "")])


if __name__ == "__main__":
    main()
