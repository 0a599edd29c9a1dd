"""Home Assistant's way to `homeboard local`: a proxy on loopback that records requests, and can fail."""

import json

from aiohttp import web

FORWARDED = ("Authorization", "Content-Type", "Idempotency-Key")


class Connection:
    def __init__(self, session, server_url):
        self.url = ""
        self.requests = []  # Each as (method, path).
        self.is_down = False
        self.loses_reply = lambda method, path: False  # The server acts, and the client gets a 504.
        self.history = None  # What replies give as the household's history, in place of the server's.
        self.misses_events = False  # The next reply with events says that they were missed.
        self._session = session
        self._server_url = server_url
        self._runner = web.ServerRunner(web.Server(self._forward, access_log=None), shutdown_timeout=5)

    async def start(self):
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"

    async def stop(self):
        await self._runner.cleanup()

    async def _forward(self, request):
        body = await request.content.read()
        self.requests.append((request.method, request.path))
        if self.is_down:
            return web.Response(status=503, text="Service Unavailable")
        headers = {name: request.headers[name] for name in FORWARDED if name in request.headers}
        url = self._server_url + request.raw_path
        async with self._session.request(request.method, url, data=body, headers=headers) as reply:
            content = await reply.read()
        if self.loses_reply(request.method, request.path):
            return web.Response(status=504, text="Gateway Timeout")
        return web.Response(status=reply.status, body=self._altered(content), content_type=reply.content_type)

    def _altered(self, content):
        if self.history is not None and b'"history"' in content:
            return json.dumps(json.loads(content) | {"history": self.history})
        if self.misses_events and b'"list.changed"' in content:
            self.misses_events = False
            return json.dumps(json.loads(content) | {"missed": True})
        return content
