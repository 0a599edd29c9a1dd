"""The least skill backend that the simulator's tests need, on plain `requests`."""

import uuid
from datetime import UTC, datetime

CLIENT = {"client_id": "local-client", "client_secret": "local-secret"}


class Clock:
    def __init__(self):
        self.now = 1_800_000_000.0

    def __call__(self):
        return self.now

    def iso(self, ahead=0):
        return datetime.fromtimestamp(self.now + ahead, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def put(content=None, namespace="home", key="card"):
    return {"type": "PUT_OBJECT", "namespace": namespace, "key": key, "content": content or {"n": 1}}


def message(namespace, name, payload, version="3", **header):
    header = {"namespace": namespace, "name": name, "payloadVersion": version, **header}
    return {"event": {"header": {"messageId": str(uuid.uuid4())} | header, "payload": payload}}


def camera(id="porch"):
    health = {"supported": [{"name": "connectivity"}], "retrievable": True}
    return {
        "endpointId": id,
        "manufacturerName": "Homeboard",
        "description": "A camera",
        "friendlyName": "Porch",
        "displayCategories": ["CAMERA"],
        "capabilities": [
            {
                "type": "AlexaInterface",
                "interface": "Alexa.EndpointHealth",
                "version": "3",
                "properties": health,
            }
        ],
    }


def connectivity(value="OK", time="2027-01-15T08:00:00.000Z"):
    return {
        "namespace": "Alexa.EndpointHealth",
        "name": "connectivity",
        "value": {"value": value},
        "timeOfSample": time,
        "uncertaintyInMilliseconds": 0,
    }


def outcome(response):
    """The status and the error type, wherever the API puts it."""
    body = response.json() if response.content else {}
    return response.status_code, body.get("type") or body.get("error") or body.get("payload", {}).get("code")


def result_types(response):
    return [result["type"] for result in response.json()["results"]]


class Backend:
    def __init__(self, alexa, http):
        self.alexa, self.http = alexa, http
        self.envelopes = []
        self.reply = {"version": "1.0", "response": {}}
        self.code = self.grant = None
        alexa.skill, alexa.smart_home = self._skill, self._accept_grant

    @property
    def requests(self):
        return [envelope["request"] for envelope in self.envelopes]

    @property
    def system(self):
        return self.envelopes[-1]["context"]["System"]

    def token(self, grant_type="client_credentials", **fields):
        form = CLIENT | {"grant_type": grant_type} | fields
        return self.http.post(f"{self.alexa.url}/auth/o2/token", data=form)

    def tokeninfo(self, token):
        return self.http.get(f"{self.alexa.url}/auth/o2/tokeninfo", params={"access_token": token})

    def call(self, method, path, token=None, url=None, **options):
        token = token or self.token(scope="alexa::datastore").json()["access_token"]
        headers = {"Authorization": f"Bearer {token}"}
        return self.http.request(method, f"{url or self.alexa.url}/{path}", headers=headers, **options)

    def push(self, devices, *commands, until=None, target=None, **options):
        ids = [getattr(device, "id", device) for device in devices]
        body = {"commands": list(commands or [put()]), "target": target or {"type": "DEVICES", "items": ids}}
        if until:
            body["attemptDeliveryUntil"] = until
        return self.call("POST", "v1/datastore/commands", json=body, **options)

    def query(self, id, **params):
        return self.call("GET", f"v1/datastore/queue/{id}", params=params)

    def cancel(self, id):
        return self.call("POST", f"v1/datastore/queue/{id}/cancel")

    def _skill(self, envelope):
        self.envelopes.append(envelope)
        return self.reply

    def _accept_grant(self, event):
        self.code = event["directive"]["payload"]["grant"]["code"]
        self.grant = self.token("authorization_code", code=self.code).json()
        return message("Alexa.Authorization", "AcceptGrant.Response", {})
