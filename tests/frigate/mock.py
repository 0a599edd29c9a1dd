"""The routes of Frigate that the bridge uses, on loopback. Written from Frigate's docs and source."""

import json
import secrets
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

JPEG = b"\xff\xd8\xff\xe0"
MISSING = 404, {"success": False, "message": "Event not found"}


def event(event_id, start, **fields):
    """As `/api/events` lists it."""
    usual = {"camera": "front_door", "label": "person", "end_time": start + 9, "false_positive": None}
    return {"id": event_id, "start_time": start, "has_snapshot": False, "zones": [], **usual, **fields}


class MockFrigate:
    def __init__(self, now, tls=None):
        self.now = now
        self.events = {}
        self.cameras = {"front_door": {}}
        self.images = {}  # In place of the usual snapshot.
        self.tokens = None  # Roles by token, once a login is needed.
        self.password = "correct horse"
        self.fault = lambda method, path: None  # A status, or "drop".
        self.requests = []
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.frigate = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"http{'s' if tls else ''}://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01]).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def see(self, event_id, ago, **fields):
        self.events[event_id] = event(event_id, self.now() - ago, **fields)

    def answer(self, method, path, query, token):
        role = "admin" if self.tokens is None else self.tokens.get(token)
        if not role:
            return 401, b"<html>401 Authorization Required</html>"
        match method, path.split("/")[1:]:
            case "GET", ["api", "config"]:
                return 200, {"cameras": self.cameras}
            case "GET", ["api", "events"]:
                return 200, self._list(query)
            case "GET", ["api", "events", event_id, "snapshot.jpg"]:
                if not (found := self.events.get(event_id)) or not found["has_snapshot"]:
                    return MISSING
                return 200, self.images.get(event_id, JPEG + (b"final" if found["end_time"] else b"so far"))
            case "DELETE", ["api", "events", event_id]:
                if role != "admin":
                    return 403, {"detail": "Role viewer not authorized"}
                return (200, {"success": True}) if self.events.pop(event_id, None) else MISSING
        return 200, b"<html>The web interface answers any other path.</html>"

    def _list(self, query):
        after, before = float(query.get("after", "-inf")), float(query.get("before", "inf"))
        labels = query.get("labels", "all").split(",")
        found = [
            each
            for each in list(self.events.values())
            if after < each["start_time"] < before and (labels == ["all"] or each["label"] in labels)
        ]
        if len(self.requests) % 2:  # SQLite promises no order among equal times.
            found.reverse()
        return sorted(found, key=lambda each: -each["start_time"])[: int(query.get("limit", 100))]


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        frigate, url = self.server.frigate, urlsplit(self.path)
        frigate.requests.append((self.command, url.path))
        if (fault := frigate.fault(self.command, url.path)) == "drop":
            return
        token = self.headers.get("Authorization", "").removeprefix("Bearer ")
        query = dict(parse_qsl(url.query))
        self._reply(*((fault, b"<html>") if fault else frigate.answer(self.command, url.path, query, token)))

    do_DELETE = do_GET

    def do_POST(self):
        frigate, given = self.server.frigate, json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if (self.path, given) != ("/api/login", {"user": "admin", "password": frigate.password}):
            return self._reply(401, {"message": "Login failed"})
        frigate.tokens[token := secrets.token_hex(8)] = "admin"
        return self._reply(200, b"", f"frigate_token={token}; HttpOnly; Path=/")

    def _reply(self, status, body, cookie=""):
        self.send_response(status)
        if cookie:
            self.send_header("Set-Cookie", cookie)
        self.end_headers()
        self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

    def log_message(self, *_):
        pass
