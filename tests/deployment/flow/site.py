"""An AWS account to deploy to: moto, with CloudFormation and SAM's run replaced."""

import json
import shutil
import uuid
from functools import cache

from botocore.exceptions import ClientError

from homeboard_cli import bundled, files
from homeboard_cli.deployment import sam
from homeboard_cli.deployment.account import AwsAccount
from homeboard_cli.local import cloud
from tests.support.command import homeboard

moto_clients = cache(cloud.clients)


class CloudFormation:
    """The calls that a deployment makes. moto's version takes seconds to import, and is never in progress."""

    def __init__(self):
        self.stacks = {}
        self.statuses = []  # What the next reads report, before the stack's own status.

    def describe_stacks(self, StackName):
        if StackName not in self.stacks:
            message = f"Stack with id {StackName} does not exist"
            raise ClientError({"Error": {"Code": "ValidationError", "Message": message}}, "DescribeStacks")
        stack = self.stacks[StackName]
        status = self.statuses.pop(0) if self.statuses else stack["StackStatus"]
        return {"Stacks": [stack | {"StackStatus": status}]}


class Functions:
    """Lambda, of which a deployment reads only this."""

    memory_size = 1024

    def get_function_configuration(self, FunctionName):
        return {"MemorySize": self.memory_size}


class Site:
    def __init__(self, alexa, table="no-table"):
        self.alexa = alexa
        self.table = table
        self.aws = moto_clients()
        self.cloudformation = CloudFormation()
        self.functions = Functions()
        self.parameters = {}
        self.outputs = {}
        self.during_sam = lambda: None

    def take_over(self, monkeypatch):
        """Have the commands use this site, and be logged in to its simulator."""
        for name, value in self.alexa.developer.environment().items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(AwsAccount, "client", lambda _, service: self.client(service))
        monkeypatch.setattr(sam, "missing_tools", list)
        monkeypatch.setattr(sam, "build", lambda project: None)
        monkeypatch.setattr(sam, "deploy", self.sam_deploy)

    def client(self, service):
        return {"cloudformation": self.cloudformation, "lambda": self.functions}.get(service) or self.aws(
            service
        )

    def sam_deploy(self, project, stack, region, parameters):
        assert not self.cloudformation.statuses, "CloudFormation refuses to update a stack in progress."
        self.during_sam()
        if stack not in self.cloudformation.stacks:
            suffix = uuid.uuid4().hex[:8]
            self.aws("s3").create_bucket(Bucket=f"assets-{suffix}")
            function = f"arn:aws:lambda:{region}:123456789012:function:{suffix}"
            self.outputs = {
                "ApiUrl": f"https://{suffix}.api.test",
                "AssetBucketName": f"assets-{suffix}",
                "SkillFunctionArn": f"{function}-skill",
                "SmartHomeFunctionArn": f"{function}-smart-home",
                "TableName": self.table,
            }
        self.parameters = dict(parameters)
        defaults = {name: str(each["Default"]) for name, each in bundled.template()["Parameters"].items()}
        parameters = defaults | parameters
        self.cloudformation.stacks[stack] = {
            "StackStatus": "UPDATE_COMPLETE",
            "Parameters": [{"ParameterKey": k, "ParameterValue": v} for k, v in parameters.items()],
            "Outputs": [{"OutputKey": k, "OutputValue": v} for k, v in self.outputs.items()],
        }

    def forget_parameter(self, name):
        """As in a stack whose template did not have it yet."""
        stack = self.cloudformation.stacks["homeboard"]
        stack["Parameters"] = [each for each in stack["Parameters"] if each["ParameterKey"] != name]

    def deploy(self, *arguments):
        run = homeboard("deploy", *arguments)
        assert run.status == 0, run.err
        return run

    @property
    def skill(self):
        """The skill that the stack serves."""
        return self.alexa.developer.skills[self.parameters["SkillId"]]

    @property
    def secret(self):
        found = self.aws("ssm").get_parameter(Name="/homeboard/client-secret", WithDecryption=True)
        return found["Parameter"]["Value"]

    def version(self, widget):
        manifest = json.loads(self.skill.files[f"dataStorePackages/{widget}/manifest.json"])
        return manifest["manifest"]["version"]

    def move_to_another_machine(self):
        shutil.rmtree(files.config_folder())

    def everything(self):
        """All that a deploy can change."""
        return {
            "skills": {skill.id: skill.etag for skill in self.alexa.developer.skills.values()},
            "secret": self.secret,
            "parameters": self.parameters,
            "files": {path: path.read_bytes() for path in files.config_folder().rglob("*") if path.is_file()},
        }
