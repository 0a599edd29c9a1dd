"""Amazon's APL engine for browsers, fetched once and served on loopback."""

import hashlib
import re
import subprocess
import tarfile
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

HERE = Path(__file__).parent
TOOLS = HERE.parents[1] / ".tools"

# Later releases leave the WebAssembly engine out of the archive and download it at install.
VERSION = "1.4.0"
SHA256 = "19aee1694e01e6c39a33ae33ffcd51b5ba47289a42cbe7d1e37c7e7a48646128"

POLICY = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"


def engine_script() -> bytes:
    archive = TOOLS / f"apl-viewhost-web-{VERSION}.tgz"
    if not archive.exists():
        TOOLS.mkdir(exist_ok=True)
        # Moved into place whole, so that a parallel test run never reads half an archive.
        with tempfile.TemporaryDirectory(dir=TOOLS) as scratch:
            command = ["npm", "pack", "--ignore-scripts", "--loglevel=error", f"apl-viewhost-web@{VERSION}"]
            subprocess.run(command, cwd=scratch, check=True, timeout=300)
            Path(scratch, archive.name).replace(archive)
    if hashlib.sha256(archive.read_bytes()).hexdigest() != SHA256:
        raise RuntimeError(f"{archive} does not match its pinned hash. Delete it to fetch it again.")
    with tarfile.open(archive) as tar:
        script = tar.extractfile("package/index.js").read()
    # The font addresses are built in, and no option changes them.
    return re.sub(rb"https://\w+\.cloudfront\.net", b"/fonts", script)


def stand_in_font(name: str) -> bytes:
    """A local font for one of Amazon's, which the engine would download."""
    pattern = "Liberation Sans:bold" if re.search("Bold|_Bd|_He", name) else "Liberation Sans"
    return Path(subprocess.check_output(["fc-match", "--format=%{file}", pattern], text=True)).read_bytes()


@contextmanager
def serve_engine() -> Iterator[str]:
    """Yields the address of a page that can draw APL."""
    files = {
        "/": ("text/html", (HERE / "page.html").read_bytes()),
        "/engine.js": ("text/javascript", engine_script()),
    }

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            if self.path.endswith(".ttf") and self.path not in files:
                files[self.path] = ("font/ttf", stand_in_font(self.path))
            if self.path not in files:
                self.send_error(404)
                return
            content_type, body = files[self.path]
            self.send_response(200)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Security-Policy", POLICY)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *args: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()
