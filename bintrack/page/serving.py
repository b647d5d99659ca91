"""One page, served to this machine alone. Tile servers want a Referer, which a page from a file never sends."""

import secrets
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer
from typing import Any

LOOPBACK = "127.0.0.1"


class PageServer(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, page: bytes) -> None:
        super().__init__((LOOPBACK, 0), _Handler)
        # Other users of the machine can reach the port too.
        self.page, self.secret_path = page, f"/{secrets.token_urlsafe(24)}"
        self.url = f"http://{LOOPBACK}:{self.server_address[1]}{self.secret_path}"


class _Handler(BaseHTTPRequestHandler):
    server: PageServer

    def handle(self) -> None:
        with suppress(ConnectionError):
            super().handle()

    def do_GET(self) -> None:
        if not secrets.compare_digest(self.path.partition("?")[0].encode(), self.server.secret_path.encode()):
            return self.send_error(HTTPStatus.NOT_FOUND)
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Content-Length", str(len(self.server.page)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Referrer-Policy", "origin")
        self.end_headers()
        self.wfile.write(self.server.page)

    def log_message(self, format: str, *arguments: Any) -> None:
        """Requests are no news."""
