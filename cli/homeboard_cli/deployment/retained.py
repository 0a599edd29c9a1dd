"""The table and buckets of a deployment, which outlive its stack: finding, tagging and deleting them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from botocore.exceptions import ClientError

from homeboard.aws import error_code
from homeboard.storage.table import DUE_INDEX
from homeboard_cli.console import CommandError
from homeboard_cli.deployment.account import AwsAccount, in_aws

# `destroy` puts these on a table that it keeps, and `restore` reads them.
SKILL_TAG = "homeboard:skill-id"
IMAGES_TAG = "homeboard:image-bucket"

_MISSING = ("ResourceNotFoundException", "NoSuchBucket", "NoSuchTagSet", "ParameterNotFound", "404")


@dataclass(frozen=True)
class Storage:
    tables: list[str] = field(default_factory=list)
    buckets: list[str] = field(default_factory=list)

    def without(self, other: "Storage") -> "Storage":
        tables = [name for name in self.tables if name not in other.tables]
        buckets = [name for name in self.buckets if name not in other.buckets]
        return Storage(tables, buckets)

    def describe(self) -> list[str]:
        return [f"the table {name}" for name in self.tables] + [f"the bucket {name}" for name in self.buckets]


@contextmanager
def unless_missing() -> Iterator[None]:
    """Skips the rest of the block if AWS answers that the thing does not exist."""
    try:
        yield
    except ClientError as error:
        if error_code(error) not in _MISSING:
            raise


def describe_table(aws: AwsAccount, name: str) -> Any:
    """None if there is no such table."""
    with in_aws(f"read the table {name}"), unless_missing():
        return aws.client("dynamodb").describe_table(TableName=name)["Table"]
    return None


def bucket_exists(aws: AwsAccount, name: str) -> bool:
    with in_aws(f"read the bucket {name}"), unless_missing():
        aws.client("s3").head_bucket(Bucket=name)
        return True
    return False


def existing(aws: AwsAccount, storage: Storage) -> Storage:
    tables = [name for name in storage.tables if describe_table(aws, name)]
    buckets = [name for name in storage.buckets if bucket_exists(aws, name)]
    return Storage(tables, buckets)


def resources_of(aws: AwsAccount, stack: str) -> dict[str, str]:
    """The real names of a stack's resources, by their names in the template."""
    with in_aws(f"read the stack {stack}"):
        pages = aws.client("cloudformation").get_paginator("list_stack_resources").paginate(StackName=stack)
        return {
            each["LogicalResourceId"]: each["PhysicalResourceId"]
            for each in pages.search("StackResourceSummaries")
            if each.get("PhysicalResourceId")
        }


def left_by(aws: AwsAccount, stack: str, region: str) -> Storage:
    """What any stack of this name has made, found by the names that CloudFormation gives."""
    with in_aws("list the tables and buckets"):
        all_tables = list(aws.client("dynamodb").get_paginator("list_tables").paginate().search("TableNames"))
        all_buckets = [each["Name"] for each in aws.client("s3").list_buckets()["Buckets"]]
    table_name = re.compile(rf"{stack}-Table-[A-Z0-9]+")
    bucket_name = re.compile(rf"{stack.lower()}-(image|asset)bucket-[a-z0-9]+")
    tables = [name for name in all_tables if table_name.fullmatch(name) and _has_due_index(aws, name)]
    buckets = [name for name in all_buckets if bucket_name.fullmatch(name)]
    return Storage(tables, [name for name in buckets if _is_bucket_of(aws, name, stack, region)])


def tag_table(aws: AwsAccount, name: str, tags: dict[str, str]) -> None:
    table = describe_table(aws, name)
    pairs = [{"Key": key, "Value": value} for key, value in tags.items() if value]
    if table and pairs:
        with in_aws(f"tag the table {name}"):
            aws.client("dynamodb").tag_resource(ResourceArn=table["TableArn"], Tags=pairs)


def table_tags(aws: AwsAccount, arn: str) -> dict[str, str]:
    with in_aws("read the table's tags"):
        pages = aws.client("dynamodb").get_paginator("list_tags_of_resource").paginate(ResourceArn=arn)
        return {tag["Key"]: tag["Value"] for page in pages for tag in page.get("Tags", [])}


def delete_table(aws: AwsAccount, name: str) -> None:
    dynamodb = aws.client("dynamodb")
    with in_aws(f"delete the table {name}"), unless_missing():
        if dynamodb.describe_table(TableName=name)["Table"]["TableStatus"] != "DELETING":
            dynamodb.delete_table(TableName=name)
        waiter = dynamodb.get_waiter("table_not_exists")
        waiter.wait(TableName=name, WaiterConfig={"Delay": 3, "MaxAttempts": 200})


def delete_bucket(aws: AwsAccount, name: str) -> None:
    """It is emptied by versions, in case someone has turned versioning on."""
    s3 = aws.client("s3")
    with in_aws(f"delete the bucket {name}"), unless_missing():
        while True:
            page = s3.list_object_versions(Bucket=name)
            versions = page.get("Versions", []) + page.get("DeleteMarkers", [])
            if not versions:
                break
            objects = [{"Key": each["Key"], "VersionId": each["VersionId"]} for each in versions]
            reply = s3.delete_objects(Bucket=name, Delete={"Objects": objects, "Quiet": True})
            if errors := reply.get("Errors"):
                raise CommandError(f"Could not empty the bucket {name}: {errors[0].get('Message')}")
        s3.delete_bucket(Bucket=name)


def _has_due_index(aws: AwsAccount, name: str) -> bool:
    indexes = (describe_table(aws, name) or {}).get("GlobalSecondaryIndexes", [])
    return any(index["IndexName"] == DUE_INDEX for index in indexes)


def _is_bucket_of(aws: AwsAccount, bucket: str, stack: str, region: str) -> bool:
    """Buckets are listed for all regions, and their names do not tell `Home` from `home`."""
    s3 = aws.client("s3")
    with in_aws(f"read the bucket {bucket}"), unless_missing():
        if (s3.get_bucket_location(Bucket=bucket).get("LocationConstraint") or "us-east-1") != region:
            return False
        tags = {tag["Key"]: tag["Value"] for tag in s3.get_bucket_tagging(Bucket=bucket)["TagSet"]}
        return bool(tags.get("aws:cloudformation:stack-name", stack) == stack)
    return True
