"""docs/openapi.yaml is valid, names every route, and its examples get the replies that it describes."""

import pytest
import yaml
from openapi_schema_validator import OAS30Validator, oas30_format_checker
from openapi_spec_validator import validate

from homeboard_cli import bundled
from homeboard_cli.local import seed
from homeboard_functions.api import auth
from homeboard_functions.api.dispatch import all_routes
from tests.support.world import OPERATOR_KEY

SPEC = yaml.safe_load((bundled.ROOT / "docs/openapi.yaml").read_text())
OPERATIONS = {
    (method.upper(), path): operation
    for path, item in SPEC["paths"].items()
    for method, operation in item.items()
    if method != "parameters"
}
PNG = b"\x89PNG\r\n\x1a\n a picture"

SCHEMES = {
    auth.household_key: "householdKey",
    auth.linked_account: "householdKey",
    auth.linked_household: "householdKey",
    auth.ntfy_key: "householdKey",
    auth.operator_key: "operatorKey",
    auth.public: None,
}
KEYS = {"householdKey": seed.KEY, "operatorKey": OPERATOR_KEY, None: ""}

# What a POST creates is named by later paths: the variable, and the reply's field that has its value.
CREATED = {
    "/v1/pair": ("keys/{id}", "id"),
    "/v2/householdlists": ("{listId}", "listId"),
    "/v2/householdlists/{listId}/items": ("{itemId}", "id"),
}


def closed(schema):
    """Forbid the fields that a schema does not name, so that a reply cannot have an undocumented one."""
    if isinstance(schema, list):
        return [closed(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    result = {name: closed(value) for name, value in schema.items()}
    if "properties" in result:
        result.setdefault("additionalProperties", False)
    return result


def violations(value, schema):
    whole = closed(schema | {"components": SPEC["components"]})
    validator = OAS30Validator(whole, format_checker=oas30_format_checker)
    return [error.message for error in validator.iter_errors(value)]


def json_of(message):
    """The `schema` and `example` of a request's or a response's JSON, or None."""
    return message.get("content", {}).get("application/json")


def scheme_of(operation):
    security = operation.get("security", SPEC["security"])
    return next(iter(security[0])) if security else None


def example_body(operation):
    request_body = operation.get("requestBody")
    if not request_body:
        return None
    if "text/plain" in request_body["content"]:
        return request_body["content"]["text/plain"]["example"].encode()
    return json_of(request_body)["example"] if json_of(request_body) else PNG


def fill_in(path, values):
    for variable, value in values.items():
        prefix = variable.partition("{")[0]
        path = path.replace(variable, prefix + value)
    return path


@pytest.fixture
def seeded(make_world):
    """The seeded household, with a failure, an image, a deletion and an asset as well."""
    world = make_world(open_world=True)
    seed.plant(world.stack)
    world.alexa.fail("commands", 403, times=100)
    world.push()
    world.clients("s3").put_object(Bucket=world.app.settings.asset_bucket, Key="icon.png", Body=PNG)
    world.call("PUT", "/v1/cameras/front-door/detections/parcel/image", PNG, key=seed.KEY)
    world.call("PUT", "/v1/cards/pictured", {"title": "Door"}, key=seed.KEY)
    world.call("PUT", "/v1/cards/pictured/image", PNG, key=seed.KEY)
    world.call("DELETE", "/v1/cameras/front-door/detections?ids=gone", key=seed.KEY)
    return world


def path_values(world):
    parcel = "/v1/cameras/front-door/detections?ids=parcel"
    return {
        "cards/{id}": "dinner",
        "cameras/{id}": "front-door",
        "failed/{id}": world.failures()[0]["id"],
        "{namespace}": "shop",
        "{key}": "hours",
        "{detection}": "visitor",
        "{status}": "active",
        "images/{link}": world.call("GET", parcel, key=seed.KEY)["detections"][0]["frameImageUri"].split("/")[
            -1
        ],
        "pictures/{link}": world.call("GET", "/v1/cards/pictured", key=seed.KEY)["image"].split("/")[-1],
        "{name}": "icon.png",
        "{topic}": "home",
        "{sequenceId}": "washing",
    }


def test_it_is_valid_openapi():
    validate(SPEC)


def test_it_names_exactly_the_routes_and_who_may_call_them():
    described = {route: scheme_of(operation) for route, operation in OPERATIONS.items()}
    assert described == {(route.method, route.path): SCHEMES[route.auth] for route in all_routes()}


def test_no_reply_may_be_empty_but_a_users_own_content():
    may_be_empty = []
    for route, operation in OPERATIONS.items():
        for response in operation["responses"].values():
            if json_of(response) and not violations({}, json_of(response)["schema"]):
                may_be_empty.append(route)
    assert may_be_empty == [("GET", "/v1/objects/{namespace}/{key}")]


def test_every_example_fits_its_schema():
    for route, operation in OPERATIONS.items():
        body = json_of(operation.get("requestBody", {}))
        if body:
            assert violations(body["example"], body["schema"]) == [], route


def test_every_operation_answers_as_described(seeded):
    values = path_values(seeded)
    deletes = [route for route in OPERATIONS if route[0] == "DELETE"]
    deletes.sort(key=lambda route: len(route[1]), reverse=True)  # An item goes before its list.
    others = [route for route in OPERATIONS if route not in deletes]
    for route in others + deletes:
        method, path = route
        operation = OPERATIONS[route]
        target = fill_in(path, values)
        if method == "DELETE" and path in ("/v1/cameras/{id}/detections", "/v1/cards"):
            target += "?all=true"

        answer = seeded.request(method, target, example_body(operation), key=KEYS[scheme_of(operation)])

        assert str(answer.status) in operation["responses"], (route, answer)
        response = operation["responses"][str(answer.status)]
        if json_of(response):
            assert violations(answer.json, json_of(response)["schema"]) == [], route
        else:
            assert answer.content == (PNG if "content" in response else b""), route
        if route == ("GET", "/v1/objects/{namespace}/{key}"):  # No schema can say what this one holds.
            assert answer.json == example_body(OPERATIONS["PUT", path])
        if method == "POST" and path in CREATED:
            variable, field = CREATED[path]
            values[variable] = answer.json[field]


def test_a_list_body_needs_just_the_fields_that_are_called_required(world, home):
    """Each field is left out in turn. The route refuses the body if and only if the schema does."""
    operations = [(route, operation) for route, operation in OPERATIONS.items() if route[1].startswith("/v2")]
    for (method, path), operation in operations:
        body = json_of(operation.get("requestBody", {}))
        for field in body["example"] if body else ():
            for old in home.call("GET", "/v2/householdlists")["lists"][2:]:
                home.call("DELETE", f"/v2/householdlists/{old['listId']}")
            list_id = home.call("POST", "/v2/householdlists", {"name": "Trip"})["listId"]
            item = home.call(
                "POST", f"/v2/householdlists/{list_id}/items", {"value": "Map", "status": "active"}
            )
            target = fill_in(path, {"{listId}": list_id, "{itemId}": item["id"]})
            partial = {name: value for name, value in body["example"].items() if name != field}

            refused = home.request(method, target, partial).status == 400

            assert refused == bool(violations(partial, body["schema"])), (method, path, field)


@pytest.mark.parametrize("path", ["/v1/cards", "/v2/householdlists"])
def test_a_refusal_is_as_described(world, path):
    schema = json_of(SPEC["components"]["responses"]["Error"])["schema"]
    assert violations(world.request("GET", path).json, schema) == []


def test_a_refusal_of_a_message_is_as_described(world):
    schema = json_of(SPEC["components"]["responses"]["NtfyError"])["schema"]
    assert violations(world.request("POST", "/home").json, schema) == []
