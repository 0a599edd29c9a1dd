"""Homeboard as a user has it: installed from a wheel, with nothing on the PATH but what a test puts there."""

import json
import os
import subprocess
import sys
import threading
import venv
from contextlib import contextmanager
from functools import cache

import boto3
import requests
from botocore.config import Config

from homeboard_cli import bundled
from homeboard_cli.local import cloud
from tests.support.command import Run
from tests.support.ministack import TOOLS, open_http_api

NOWHERE = "http://127.0.0.1:9"


def install_wheel(folder):
    """Returns the command. Its environment has no pip of its own, like one that `uv tool` makes."""
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, bundled.ROOT], check=True)
    [wheel] = folder.glob("*.whl")
    venv.create(folder / "env", symlinks=True)
    constraints = folder / "constraints.txt"
    locked = (bundled.ROOT / "requirements/local.txt").read_text().splitlines()
    constraints.write_text("\n".join(line.removesuffix("\\") for line in locked if "==" in line))
    into_environment = [*pip, "--python", folder / "env/bin/python", "install", "--no-compile"]
    subprocess.run([*into_environment, "--constraint", constraints, wheel], check=True)
    return folder / "env/bin/homeboard"


def site_with_sam(folder, aws_url, alexa):
    """A machine that has the command and the SAM CLI. `make bench-events` uses it too."""
    site = Site(folder, aws_url, alexa, install_wheel(folder))
    (site.path / "sam").symlink_to(TOOLS / "sam/bin/sam")
    return site


def patient_clients(aws_url):
    """The functions' own clients give up after five seconds, which a busy emulator can take."""
    session = boto3.Session("test", "test", region_name=cloud.REGION)
    config = Config(read_timeout=120)
    make = cache(lambda service: session.client(service, endpoint_url=aws_url, config=config))
    lock = threading.Lock()

    def client(service):
        with lock:
            return make(service)

    return client


class Site:
    """A user's machine, their AWS account (ministack) and their Amazon account (the simulator)."""

    def __init__(self, folder, aws_url, alexa, command):
        self.aws = patient_clients(aws_url)
        self.alexa = alexa
        self.config = folder / "config/homeboard"
        self.path = folder / "bin"
        self.stack = ""
        self.url = NOWHERE
        self._aws_url = aws_url
        self._folder = folder
        self._command = command
        self.path.mkdir()
        alexa.skill = lambda event: self.invoke("SkillFunction", event)
        alexa.smart_home = lambda event: self.invoke("SmartHomeFunction", event)

    def bare_environment(self):
        """It leads to the stand-ins, and is logged in to neither."""
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        hosts = "ASK_SMAPI_SERVER_BASE_URL", "ASK_LWA_TOKEN_HOST", "ASK_LWA_AUTHORIZE_HOST"
        return environment | {
            **dict.fromkeys(hosts, self.alexa.url),
            "AWS_ENDPOINT_URL": self._aws_url,
            "PATH": str(self.path),
            "XDG_CONFIG_HOME": str(self.config.parent),
        }

    def homeboard(self, *arguments, answer=""):
        """HOMEBOARD_URL is always set, since the URL that ministack gives a stack is shaped like Amazon's."""
        environment = self.bare_environment()
        environment |= cloud.variables(self._aws_url) | self.alexa.developer.environment()
        environment |= {"HOMEBOARD_URL": self.url, "HOMEBOARD_LINKING_SECRET": "linking-secret"}
        done = subprocess.run(
            [self._command, *arguments],
            cwd=self._folder,
            env=environment,
            input=answer,
            capture_output=True,
            text=True,
        )
        return Run(done.returncode, done.stdout, done.stderr)

    def succeed(self, *arguments, answer=""):
        run = self.homeboard(*arguments, answer=answer)
        assert run.status == 0, run.out + run.err
        return run

    def connect(self, stack):
        self.stack = stack
        self.url = open_http_api(self._aws_url, self.aws, stack)

    def resource(self, name):
        found = self.aws("cloudformation").describe_stack_resource(
            StackName=self.stack, LogicalResourceId=name
        )
        return found["StackResourceDetail"]["PhysicalResourceId"]

    def memory_size(self, function):
        return self.aws("lambda").get_function_configuration(FunctionName=self.resource(function))[
            "MemorySize"
        ]

    def invoke(self, function, event):
        reply = self.aws("lambda").invoke(FunctionName=self.resource(function), Payload=json.dumps(event))
        body = json.load(reply["Payload"])
        assert "FunctionError" not in reply, body
        return body

    def request(self, method, target, key=None, **body):
        """Through ministack's API Gateway, with the key that `homeboard pair` saved."""
        key = self.saved_key() if key is None else key
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        if "data" in body:
            headers["Content-Type"] = "application/octet-stream"
        return requests.request(method, self.url + target, headers=headers, timeout=100, **body)

    def call(self, method, target, key=None, **body):
        reply = self.request(method, target, key, **body)
        assert reply.ok, reply.text
        return reply

    @contextmanager
    def without_permission(self, function, action):
        """Takes the statement that allows only this action out of a function's role, for a while."""
        iam, role = self.aws("iam"), self.resource(f"{function}Role")
        [name] = iam.list_role_policies(RoleName=role)["PolicyNames"]
        policy = iam.get_role_policy(RoleName=role, PolicyName=name)["PolicyDocument"]
        others = [statement for statement in policy["Statement"] if statement["Action"] != action]
        assert others != policy["Statement"]
        reduced = policy | {"Statement": others}
        iam.put_role_policy(RoleName=role, PolicyName=name, PolicyDocument=json.dumps(reduced))
        try:
            yield
        finally:
            iam.put_role_policy(RoleName=role, PolicyName=name, PolicyDocument=json.dumps(policy))

    def saved_key(self):
        return json.loads((self.config / "pairing.json").read_bytes())["key"]

    def images(self):
        return self.aws("s3").list_objects_v2(Bucket=self.resource("ImageBucket")).get("Contents", [])

    def remains(self):
        """All that there is, in both accounts and on the machine. SAM's own stack and bucket are left out."""
        stacks = self.aws("cloudformation").describe_stacks()["Stacks"]
        found = {
            "skills": list(self.alexa.developer.skills),
            "stacks": [each["StackName"] for each in stacks if each["StackStatus"] != "DELETE_COMPLETE"],
            "functions": [each["FunctionName"] for each in self.aws("lambda").list_functions()["Functions"]],
            "secrets": [each["Name"] for each in self.aws("ssm").describe_parameters()["Parameters"]],
            "tables": self.aws("dynamodb").list_tables()["TableNames"],
            "buckets": [each["Name"] for each in self.aws("s3").list_buckets()["Buckets"]],
            "files": [path.name for path in self.config.rglob("*") if path.is_file()],
        }
        own = {kind: [name for name in names if "aws-sam-cli" not in name] for kind, names in found.items()}
        return {kind: names for kind, names in own.items() if names}
