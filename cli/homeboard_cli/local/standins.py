"""The local AWS and the simulator, for a function that runs elsewhere, as under `sam local invoke`."""

import re
from typing import Any

import requests
from flask import Blueprint, Response, request

from homeboard_cli.local import cloud
from homeboard_cli.local.server import METHODS, refuse
from homeboard_cli.local.stack import Stack

_HOP_BY_HOP = ("host", "connection", "transfer-encoding", "content-length", "expect", "server", "date")


def blueprint(stack: Stack, aws_url: str) -> Blueprint:
    routes = Blueprint("standins", __name__)

    @routes.route("/aws", methods=METHODS, strict_slashes=False)
    @routes.route("/aws/<path:rest>", methods=METHODS)
    def aws(rest: str = "") -> Response:
        if aws_url:
            return _forward(aws_url, "/aws")
        scope = re.search(r"/(dynamodb|s3|ssm)/aws4_request", request.headers.get("Authorization", ""))
        if not scope:
            return refuse(400, "INVALID_REQUEST", "This takes signed requests to DynamoDB, S3 and SSM.")
        url = f"http://localhost{_rest('/aws')}"
        reply = cloud.ask_moto(scope[1], request.method, url, _passing(request.headers), request.get_data())
        return Response(reply.data, reply.status_code, _passing(reply.headers))

    @routes.route("/alexa/<path:rest>", methods=METHODS)
    def alexa(rest: str) -> Response:
        return _forward(stack.app.endpoints.login, "/alexa")

    return routes


def _rest(prefix: str) -> str:
    return "/" + str(request.environ["RAW_URI"]).removeprefix(prefix).lstrip("/")


def _passing(headers: Any) -> dict[str, str]:
    return {name: value for name, value in dict(headers).items() if name.lower() not in _HOP_BY_HOP}


def _forward(url: str, prefix: str) -> Response:
    with requests.Session() as session:
        session.trust_env = False
        reply = session.request(
            request.method,
            url.rstrip("/") + _rest(prefix),
            headers=_passing(request.headers),
            data=request.get_data(),
            timeout=30,
            allow_redirects=False,
        )
    return Response(reply.content, reply.status_code, _passing(reply.headers))
