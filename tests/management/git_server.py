"""git's own HTTP backend on loopback, behind a password."""

import base64
import os
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@contextmanager
def serve_git(root, accepts):
    """Yields the server. It has `url`, the `logins` it was sent, and `moved_to`, which makes it redirect."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            login = base64.b64decode(self.headers.get("Authorization", "")[6:]).decode().partition(":")[::2]
            if any(login):
                server.logins.append(login)
            if server.moved_to:
                return self.answer(302, f"Location: {server.moved_to}{self.path}\r\n\r\n".encode())
            if not accepts(*login):
                return self.answer(401, b'WWW-Authenticate: Basic realm="git"\r\n\r\n')
            path, _, query = self.path.partition("?")
            request = {
                "GIT_PROJECT_ROOT": str(root),
                "GIT_HTTP_EXPORT_ALL": "1",
                "REMOTE_USER": "developer",
                "REQUEST_METHOD": self.command,
                "PATH_INFO": path,
                "QUERY_STRING": query,
                "CONTENT_TYPE": self.headers.get("Content-Type", ""),
            }
            backend = subprocess.check_output(["git", "http-backend"], input=body, env=os.environ | request)
            return self.answer(200, backend)

        do_POST = do_GET

        def answer(self, status, headers_and_body):
            self.wfile.write(b"HTTP/1.0 %d -\r\n%s" % (status, headers_and_body))

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.logins, server.moved_to = f"http://127.0.0.1:{server.server_port}", [], ""
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
