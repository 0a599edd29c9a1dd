"""A camera as Alexa sees it: its entry in discovery, its properties, its reports."""

from homeboard import times
from homeboard.alexa.gateway import DATA_CONTROLLER, HEALTH, SENSOR, version_of
from homeboard.cameras.camera import CLASSES, SCHEMA, Camera
from homeboard.jsontext import Json

INSTANCE = "DataController-SmartVisionData"


def discovered(camera: Camera) -> Json:
    def capability(interface: str, reported: str = "", **more: object) -> Json:
        properties = {"supported": [{"name": reported}], "proactivelyReported": True, "retrievable": True}
        head = {"type": "AlexaInterface", "interface": interface, "version": version_of(interface)}
        return head | ({"properties": properties} if reported else {}) | more

    access = {
        "targetCapability": {"name": SENSOR, "version": version_of(SENSOR)},
        "dataRetrievalSchema": SCHEMA,
        "supportedAccess": ["BY_IDENTIFIER", "BY_TIMESTAMP_RANGE"],
    }
    classes = {"objectDetectionConfiguration": [{"imageNetClass": name} for name in CLASSES]}
    return {
        "endpointId": camera.id,
        "friendlyName": camera.name,
        "manufacturerName": "Homeboard",
        "description": "Camera connected through Homeboard",
        "displayCategories": ["CAMERA"],
        "capabilities": [
            capability(DATA_CONTROLLER, instance=INSTANCE, properties={}, configuration=access),
            capability(SENSOR, "objectDetectionClasses", configuration=classes),
            capability(HEALTH, "connectivity"),
            capability("Alexa"),
        ],
    }


def connectivity(online: bool, at: float) -> Json:
    return _property(HEALTH, "connectivity", {"value": "OK" if online else "UNREACHABLE"}, at)


def detection_classes(camera: Camera, at: float) -> Json:
    return _property(
        SENSOR, "objectDetectionClasses", [{"imageNetClass": name} for name in camera.classes], at
    )


def context(camera: Camera, at: float) -> Json:
    return {"context": {"properties": [detection_classes(camera, at), connectivity(camera.online, at)]}}


def report(data: list[Json], next_token: str | None = None) -> Json:
    return {"dataSchema": SCHEMA, "data": data} | (
        {"paginationContext": {"nextToken": next_token}} if next_token else {}
    )


def _property(namespace: str, name: str, value: object, at: float) -> Json:
    return {
        "namespace": namespace,
        "name": name,
        "value": value,
        "timeOfSample": times.iso(at),
        "uncertaintyInMilliseconds": 0,
    }
