"""The table, the bucket and the secret: in moto, or in the emulator that AWS_ENDPOINT_URL names."""

import io
import threading
from collections.abc import Iterable
from functools import cache, partial
from typing import Any

from botocore.awsrequest import AWSResponse
from botocore.exceptions import ClientError

from homeboard import aws
from homeboard.config import Settings
from homeboard_cli import bundled

REGION = "us-east-1"

_CREDENTIALS: dict[str, Any] = {
    "region_name": REGION,
    "aws_access_key_id": "test",
    "aws_secret_access_key": "test",
}
_moto_lock = threading.Lock()  # moto is not thread-safe: a conditional write could have two winners.


class _Body(io.BytesIO):
    def stream(self) -> Iterable[bytes]:
        return [self.read()]


@cache
def _moto(service: Any) -> Any:
    from moto.moto_server.werkzeug_app import create_backend_app
    from werkzeug.test import Client

    from homeboard_cli.local import quick_moto

    quick_moto.install()
    return Client(create_backend_app(service), use_cookies=False)


def ask_moto(service: str, method: str, url: str, headers: dict[str, Any], body: bytes) -> Any:
    """One request to moto, in this process. Returns a Werkzeug response."""
    with _moto_lock:
        return _moto(service).open(url, method=method, headers=headers, data=body, buffered=True)


def clients(endpoint_url: str = "") -> aws.Clients:
    if endpoint_url:
        return aws.clients(None, endpoint_url=endpoint_url, **_CREDENTIALS)

    def answer(service: str, request: Any, **_: Any) -> Any:
        headers = {
            name: value.decode() if isinstance(value, bytes) else value
            for name, value in request.headers.items()
        }
        body = request.body.read() if hasattr(request.body, "read") else request.body or b""
        reply = ask_moto(service, request.method, request.url, headers, body)
        return AWSResponse(request.url, reply.status_code, dict(reply.headers), _Body(reply.data))

    def intercept(client: Any) -> None:
        client.meta.events.register("before-send", partial(answer, client.meta.service_model.service_name))

    return aws.clients(intercept, endpoint_url="http://localhost", **_CREDENTIALS)


def variables(endpoint_url: str) -> dict[str, str]:
    """What points another process at an emulator, and at nothing else."""
    return {
        "AWS_ENDPOINT_URL": endpoint_url,
        "AWS_REGION": REGION,
        "AWS_DEFAULT_REGION": REGION,
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
        "AWS_EC2_METADATA_DISABLED": "true",
    }


@cache
def _table_definition() -> dict[str, Any]:
    properties = bundled.template()["Resources"]["Table"]["Properties"]
    return {
        name: properties[name]
        for name in ("BillingMode", "AttributeDefinitions", "KeySchema", "GlobalSecondaryIndexes")
    }


def provide(clients: aws.Clients, settings: Settings, client_secret: str) -> None:
    """What is there from an earlier run is kept."""
    dynamodb = clients("dynamodb")
    s3 = clients("s3")
    try:
        dynamodb.create_table(TableName=settings.table, **_table_definition())
    except ClientError as error:
        if aws.error_code(error) != "ResourceInUseException":
            raise
        return
    s3.create_bucket(Bucket=settings.bucket)
    clients("ssm").put_parameter(
        Name=settings.secret_parameter, Value=client_secret, Type="SecureString", Overwrite=True
    )
