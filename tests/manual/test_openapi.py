"""docs/openapi.yaml names every route, and its examples get the replies that it describes."""

import re

import yaml

from homeboard_cli import bundled
from homeboard_cli.local import seed
from homeboard_functions.api.web import routes
from tests.support.world import OPERATOR_KEY

SPEC = yaml.safe_load((bundled.ROOT / "docs/openapi.yaml").read_text())
OPERATIONS = {
    (method.upper(), path): operation
    for path, item in SPEC["paths"].items()
    for method, operation in item.items()
    if method != "parameters"
}
TYPES = {"object": dict, "array": list, "string": str, "integer": int, "boolean": bool}
PNG = b"\x89PNG\r\n\x1a\n a picture"


def fits(value, schema):
    if "$ref" in schema:
        return fits(value, SPEC["components"]["schemas"][schema["$ref"].rpartition("/")[2]])
    if "oneOf" in schema:
        return any(fits(value, each) for each in schema["oneOf"])
    if value is None or not schema:
        return schema.get("nullable", not schema)
    if not isinstance(value, TYPES[schema["type"]]) or value not in schema.get("enum", [value]):
        return False
    if "properties" in schema:
        known = schema["properties"]
        return all(
            fits(value[n], known[n]) if n in known else "additionalProperties" in schema for n in value
        )
    return "items" not in schema or all(fits(each, schema["items"]) for each in value)


def test_it_names_exactly_the_routes():
    assert set(OPERATIONS) == set(routes())


def test_every_operation_answers_as_described(make_world):
    world = make_world(open_world=True)
    seed.plant(world.stack)
    world.alexa.fail("commands", 403, times=100)
    world.push()
    world.clients("s3").put_object(Bucket=world.app.settings.asset_bucket, Key="icon.png", Body=PNG)
    world.call("PUT", "/v1/cameras/front-door/detections/parcel/image", PNG, key=seed.KEY)
    link = re.search(r"/v1/images/([\w.-]+)", str(world.call("GET", "/v1/export", key=seed.KEY)))[1]
    names = {"cards/{id}": "dinner", "cameras/{id}": "front-door", "failed/{id}": world.failures()[0]["id"]}
    names |= {"{namespace}": "shop", "{key}": "hours", "{detection}": "visitor", "{status}": "active"}
    names |= {"{link}": link, "{name}": "icon.png"}
    made = {"/v1/pair": ("keys/{id}", "id"), "/v2/householdlists": ("{listId}", "listId")}
    made |= {"/v2/householdlists/{listId}/items": ("{itemId}", "id")}
    deletes = [route for route in OPERATIONS if route[0] == "DELETE"]
    for method, path in [route for route in OPERATIONS if route not in deletes] + deletes[::-1]:
        operation, target = OPERATIONS[method, path], path
        for name, value in names.items():
            target = target.replace(name, name.partition("{")[0] + value)
        target += "?all=true" * (method == "DELETE" and path.endswith("detections"))
        content = operation.get("requestBody", {}).get("content", {})
        body = PNG if "image/*" in content else content.get("application/json", {}).get("example")
        keys = {"[]": "", "[{'operatorKey': []}]": OPERATOR_KEY, "None": seed.KEY}
        answer = world.request(method, target, body, key=keys[str(operation.get("security"))])
        assert str(answer.status) in operation["responses"], (method, path, answer)
        reply = operation["responses"][str(answer.status)].get("content", {})
        if "application/json" in reply:
            assert fits(answer.json, reply["application/json"]["schema"]), (method, path, answer)
        else:
            assert answer.content == (PNG if reply else b"")
        if method == "POST" and path in made:
            names[made[path][0]] = answer.json[made[path][1]]
